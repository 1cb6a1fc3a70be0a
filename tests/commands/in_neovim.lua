-- Works on top.gm of test_language_server.py as a user would. A failure makes Neovim exit with 1.
local function await(what, condition)
  assert(vim.wait(30000, condition, 10), 'waited in vain for ' .. what)
end

local function press(keys)
  vim.api.nvim_feedkeys(vim.api.nvim_replace_termcodes(keys, true, false, true), 'tx', false)
end

local function go_to(text)
  vim.fn.cursor(1, 1)
  assert(vim.fn.search('\\V' .. text) > 0, 'there is no ' .. text)
end

local function a_window_shows(text)
  for _, window in ipairs(vim.api.nvim_list_wins()) do
    local lines = vim.api.nvim_buf_get_lines(vim.api.nvim_win_get_buf(window), 0, -1, false)
    if table.concat(lines, '\n'):find(text, 1, true) then
      return true
    end
  end
  return false
end

local function type_a_delay_fault()
  go_to('HW.dff')
  press('dW')
  await('the fault', function()
    local found = vim.diagnostic.get(0)
    return #found == 1 and found[1].code == 'delays-differ' and found[1].lnum == 4
  end)
  press('iHW.dff <Esc>')
  await('no fault', function() return #vim.diagnostic.get(0) == 0 end)
end

local function hover_over(text, wanted)
  go_to(text)
  vim.lsp.buf.hover()
  await(wanted, function() return a_window_shows(wanted) end)
  vim.cmd('only')
end

local function complete_a_name()
  go_to('double')
  press('cwdou<Esc>')
  local answers = vim.lsp.buf_request_sync(0, 'textDocument/completion',
                                           vim.lsp.util.make_position_params(0, 'utf-16'), 30000)
  local labels = vim.tbl_map(function(item) return item.label end, select(2, next(answers)).result)
  assert(vim.tbl_contains(labels, 'double'), 'double is not offered')
  press('able<Esc>')
end

local function rename_at_the_definition()
  go_to('double')
  vim.lsp.buf.definition()
  await('parts.gm', function() return vim.fn.expand('%:t') == 'parts.gm' end)
  assert(vim.fn.expand('<cword>') == 'double', 'the cursor is not on the name')
  vim.lsp.buf.rename('twofold')
  await('the new name', function() return a_window_shows('twofold') end)
  vim.cmd('wall')
end

local is_done, why = pcall(function()
  await('the server', function() return vim.bo.omnifunc:find('lsp') ~= nil end)
  type_a_delay_fault()
  hover_over('twice', 'bit[8] @ 1')
  hover_over('double', 'Twice as much')
  complete_a_name()
  rename_at_the_definition()
end)
io.stderr:write(is_done and '' or why .. '\n')
vim.cmd(is_done and 'qall!' or 'cquit')
