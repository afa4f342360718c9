arg = nil -- or else the module runs as a command
require "markdown"
print(markdown(([[
Title
=====

Some *emphasis*, **strong** text, `code <b>`, a [link](page.html "title") & a [reference][1].

> A quote
> > within a quote

1. First
2. Second
    * nested\*

            indented code

<div>raw *html*</div>

---
![image](a.png)

[1]: other.html
]]):rep(20)))
