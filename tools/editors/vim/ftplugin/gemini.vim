" Gemini: comments, and :make to check the current file.
if exists('b:did_ftplugin')
  finish
endif
let b:did_ftplugin = 1

setlocal commentstring=(*\ %s\ *) comments=sr:(*,mb:*,ex:*) suffixesadd=.gm
setlocal makeprg=gemini-lower\ --check\ %:S
let b:match_words = '\<\%(let\|struct\|sig\)\>:\<in\>:\<end\>'
let b:undo_ftplugin = 'setlocal commentstring< comments< suffixesadd< makeprg< | unlet! b:match_words'
