" Syntax highlighting for the Gemini hardware description language.
if exists('b:current_syntax')
  finish
endif

syntax keyword geminiDeclaration and fun hdatatype module sdatatype signature structure testcase
syntax keyword geminiDeclaration type val
syntax keyword geminiInclude import open
syntax keyword geminiKeyword end fn gen in let sig struct
syntax keyword geminiConditional case else if of then
syntax keyword geminiOperator andalso not orelse ref sw unsw
syntax keyword geminiConstant nil
syntax keyword geminiType bit int list real string unit

" These are keywords only in their place.
syntax match geminiDeclaration /\<\%(persistent\|extern\)\ze\_s\+module\>/
syntax match geminiDeclaration /\%(\<val\s\+\)\@16<=rec\ze\s\+\h/
syntax match geminiKeyword /\%([[:alnum:]_)}\]]\s\+\)\@16<=with\ze\s\+\w\+\s*[=,}]/

syntax match geminiStructure /\<\u\w*\ze\.\h/
syntax match geminiField /#\w\+/
syntax match geminiTypeVariable /['`]\h\w*/
syntax match geminiAttribute /\[@\h\w*/
syntax match geminiNumber /\~\=\<\d[0-9_]*\>/
syntax match geminiNumber /\~\=\<0\%(b[01?_]\+\|o[0-7_]\+\|x[0-9A-Fa-f_]\+\)/
syntax match geminiNumber /\~\=#'\%(b:[01_]\+\|o:[0-7_]\+\|[xh]:[0-9A-Fa-f_]\+\)\>/
syntax match geminiNumber /'b:[01]\>/
syntax match geminiFloat /\~\=\%(\<\d[0-9_]*\.[0-9_]*\|\.\d[0-9_]*\)\%([eE]\~\=\d\+\)\=/
syntax match geminiFloat /\~\=\<\d\+[eE]\~\=\d\+/
syntax match geminiOperator /'[usr]:[]>:=]\@!/

syntax match geminiEscape contained /\\\%([\\'"abefnrt0]\|x\=\x\x\)/
syntax region geminiString start=/"/ skip=/\\./ end=/"\|\\\@1<!$/ contains=geminiEscape
syntax region geminiComment start=/(\*/ end=/\*)/ contains=geminiComment,@Spell
syntax sync minlines=200

highlight default link geminiDeclaration Keyword
highlight default link geminiInclude Include
highlight default link geminiKeyword Keyword
highlight default link geminiConditional Conditional
highlight default link geminiOperator Operator
highlight default link geminiConstant Constant
highlight default link geminiType Type
highlight default link geminiTypeVariable Type
highlight default link geminiStructure Structure
highlight default link geminiField Identifier
highlight default link geminiAttribute PreProc
highlight default link geminiNumber Number
highlight default link geminiFloat Float
highlight default link geminiEscape SpecialChar
highlight default link geminiString String
highlight default link geminiComment Comment

let b:current_syntax = 'gemini'
