local markdown = require "markdown"
print((markdown or _G.markdown)(([[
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
