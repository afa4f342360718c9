package pkglib

import (
	"os"
	"path/filepath"
	"runtime"
	"strings"

	lua "github.com/yuin/gopher-lua"
)

// searchPath returns the value of a variable, in which ";;" stands for the
// default path and, on Windows, "!" for the folder of the program.
func searchPath(variable, fallback string, ignoreEnvironment bool) lua.LString {
	path, isSet := os.LookupEnv(variable)
	if !isSet || ignoreEnvironment {
		return lua.LString(fallback)
	}
	if runtime.GOOS == "windows" {
		path = strings.ReplaceAll(path, "!", programFolder())
	}
	return lua.LString(strings.ReplaceAll(path, ";;", ";"+fallback+";"))
}

func programFolder() string {
	program, _ := os.Executable() // if that is unknown, the folder is "."
	return strings.TrimSuffix(filepath.Dir(program), string(os.PathSeparator))
}

// defaultPath is that of Debian's lua5.1, or of lua.exe, with the trees of LuaRocks.
func defaultPath() string {
	folders := rockFolders("share")
	if runtime.GOOS == "windows" {
		folders = append(folders, programFolder()+`\lua`, programFolder())
	} else {
		folders = append(folders, "/usr/local/share/lua/5.1", "/usr/local/lib/lua/5.1", "/usr/share/lua/5.1")
	}
	return templates(folders, "?.lua", filepath.Join("?", "init.lua"))
}

// defaultCPath serves only to tell a C module from one that is missing.
func defaultCPath() string {
	if runtime.GOOS == "windows" {
		return templates(append(rockFolders("lib"), programFolder()), "?.dll") + ";" + programFolder() + `\loadall.dll`
	}
	folders := append(rockFolders("lib"), "/usr/local/lib/lua/5.1")
	if machine := debianMachine(); machine != "" {
		folders = append(folders, "/usr/lib/"+machine+"/lua/5.1")
	}
	return templates(append(folders, "/usr/lib/lua/5.1"), "?.so") + ";/usr/local/lib/lua/5.1/loadall.so"
}

// templates lists the first name in the current folder, then each name in each
// of the folders.
func templates(folders []string, names ...string) string {
	const slash = string(os.PathSeparator)
	list := []string{"." + slash + names[0]}
	for _, folder := range folders {
		for _, name := range names {
			list = append(list, folder+slash+name)
		}
	}
	return strings.Join(list, ";")
}

// rockFolders returns the "share" or "lib" folders of the user's LuaRocks tree
// and of Homebrew's. Trees that do not exist would only lengthen messages.
func rockFolders(kind string) (folders []string) {
	var trees []string
	if home, err := os.UserHomeDir(); err == nil {
		trees = append(trees, filepath.Join(home, ".luarocks"))
	}
	switch runtime.GOOS {
	case "darwin":
		trees = append(trees, "/opt/homebrew")
	case "windows":
		if data, err := os.UserConfigDir(); err == nil {
			trees = append(trees, filepath.Join(data, "luarocks"))
		}
	}
	for _, tree := range trees {
		if _, err := os.Stat(tree); err == nil {
			folders = append(folders, filepath.Join(tree, kind, "lua", "5.1"))
		}
	}
	return folders
}

// debianMachine names Debian's folder for this machine's libraries.
func debianMachine() string {
	if runtime.GOOS != "linux" {
		return ""
	}
	return map[string]string{
		"386":     "i386-linux-gnu",
		"amd64":   "x86_64-linux-gnu",
		"arm":     "arm-linux-gnueabihf",
		"arm64":   "aarch64-linux-gnu",
		"riscv64": "riscv64-linux-gnu",
	}[runtime.GOARCH]
}
