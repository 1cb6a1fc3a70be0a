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

syntax match geminiStructure /\<\u\w*\ze\.\h/
syntax match geminiField /#\w\+/
syntax match geminiTypeVariable /['`]\h\w*/
syntax match geminiNumber /\~\=\<\d\+\>/
syntax match geminiNumber /\~\=#'\%(b:[01]\+\|o:\o\+\|[xh]:\x\+\)\>/
syntax match geminiNumber /'b:[01]\>/
syntax match geminiFloat /\~\=\%(\<\d\+\.\d*\|\.\d\+\)\%([eE]\~\=\d\+\)\=/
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
highlight default link geminiNumber Number
highlight default link geminiFloat Float
highlight default link geminiEscape SpecialChar
highlight default link geminiString String
highlight default link geminiComment Comment

let b:current_syntax = 'gemini'
