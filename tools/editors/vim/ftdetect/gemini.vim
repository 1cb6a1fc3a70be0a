autocmd BufNewFile,BufRead *.gm,*.gmi setlocal filetype=gemini
