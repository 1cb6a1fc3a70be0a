;;; gemini-hdl-mode.el --- Edit Gemini hardware descriptions  -*- lexical-binding: t -*-

;;; Commentary:

;; Highlighting and comments.  For all else, M-x eglot starts gemini-lsp.

;;; Code:

(defconst gemini-hdl-keywords
  '("and" "andalso" "case" "else" "end" "fn" "fun" "gen" "hdatatype" "if" "import" "in" "let"
    "module" "nil" "not" "of" "open" "orelse" "ref" "sdatatype" "sig" "signature" "struct"
    "structure" "sw" "testcase" "then" "type" "unsw" "val"))

(defvar gemini-hdl-mode-syntax-table
  (let ((table (make-syntax-table)))
    (modify-syntax-entry ?\( "()1n" table)
    (modify-syntax-entry ?\) ")(4n" table)
    (modify-syntax-entry ?* ". 23n" table)
    (dolist (operator (string-to-list "+-/%&|<>=$"))
      (modify-syntax-entry operator "." table))
    table))

;;;###autoload
(define-derived-mode gemini-hdl-mode prog-mode "Gemini"
  "Major mode for the Gemini hardware description language."
  (setq-local comment-start "(* ")
  (setq-local comment-end " *)")
  (setq-local indent-tabs-mode nil)
  (setq-local font-lock-defaults `((,(regexp-opt gemini-hdl-keywords 'symbols)))))

;;;###autoload
(add-to-list 'auto-mode-alist '("\\.gmi?\\'" . gemini-hdl-mode))

(defvar eglot-server-programs)
(with-eval-after-load 'eglot
  (add-to-list 'eglot-server-programs '(gemini-hdl-mode "gemini-lsp")))

(provide 'gemini-hdl-mode)
;;; gemini-hdl-mode.el ends here
