-- Starts gemini-lsp for Gemini files, in Neovim 0.7 or later.

-- The server reads no file outside the workspace: the repository, or else the file's own folder.
local function workspace_of(file)
  local folder = vim.fn.fnamemodify(file, ':p:h')
  local above = folder
  while vim.fn.getftype(above .. '/.git') == '' do
    if above == vim.fn.fnamemodify(above, ':h') then
      return folder
    end
    above = vim.fn.fnamemodify(above, ':h')
  end
  return above
end

local function on_attach(_, buffer)
  vim.bo[buffer].omnifunc = 'v:lua.vim.lsp.omnifunc'
  vim.bo[buffer].tagfunc = 'v:lua.vim.lsp.tagfunc'
  if type(vim.lsp.inlay_hint) == 'table' then
    vim.lsp.inlay_hint.enable(true, { bufnr = buffer })
  end
end

local clients = {}

local function attach(event)
  local root = workspace_of(vim.api.nvim_buf_get_name(event.buf))
  local config = { name = 'gemini', cmd = { 'gemini-lsp' }, root_dir = root, on_attach = on_attach }
  if vim.lsp.start then
    vim.lsp.start(config)
  else
    clients[root] = clients[root] or vim.lsp.start_client(config)
    vim.lsp.buf_attach_client(event.buf, clients[root])
  end
end

vim.api.nvim_create_autocmd('FileType', { pattern = 'gemini', callback = attach })
vim.api.nvim_create_autocmd({ 'BufNewFile', 'BufRead' }, {
  pattern = { '*.gm', '*.gmi' },
  command = 'setlocal filetype=gemini',
})
