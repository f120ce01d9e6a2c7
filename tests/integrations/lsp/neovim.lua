-- Uses a project as a person would, and prints what Neovim saw as JSON. test_neovim.py runs it.

local seen = {}

local function wait_for(what, condition)
  assert(vim.wait(120000, condition, 20), "gave up waiting for " .. what)
end

local function open(path)
  vim.cmd.edit(path)
  wait_for("the server", function()
    return #vim.lsp.get_clients({ bufnr = 0 }) > 0
  end)
end

local function lines(buffer)
  return vim.api.nvim_buf_get_lines(buffer, 0, -1, false)
end

local function use()
  open("extra.tpl")
  vim.api.nvim_buf_set_lines(0, 1, 2, false, { "é🦍 = %FilePrefx" })
  wait_for("a diagnostic", function()
    return #vim.diagnostic.get(0) > 0
  end)
  local found = vim.diagnostic.get(0)[1]
  seen.diagnostic = { found.lnum + 1, lines(0)[2]:sub(found.col + 1, found.end_col) }

  -- Insert mode ends with the keys, unless "!" keeps it on until the timer has chosen from the menu.
  vim.o.completeopt = "menuone,noselect"
  local timer = vim.uv.new_timer()
  timer:start(20, 20, vim.schedule_wrap(function()
    if vim.fn.pumvisible() == 1 and timer:is_active() then
      timer:stop()
      vim.api.nvim_input("<C-n><C-y><Esc>")
    end
  end))
  vim.api.nvim_feedkeys(vim.keycode("2GccTABLE = %FileDescr<C-x><C-o>"), "tx!", false)
  seen.completed = lines(0)[2]

  vim.cmd("TplgenPreview records:Customer")
  local preview = vim.fn.winbufnr(2)
  wait_for("the preview", function()
    return #lines(preview) > 1
  end)
  seen.preview = lines(preview)

  vim.cmd("only | edit!")
  open("generated/records/customer.py")
  vim.fn.search("^ *email")
  vim.lsp.buf.definition()
  wait_for("the definitions", function()
    return #vim.fn.getqflist() > 0
  end)
  seen.jumps = {}
  for index = 1, #vim.fn.getqflist() do
    vim.cmd("silent cc " .. index)
    seen.jumps[vim.fs.basename(vim.api.nvim_buf_get_name(0))] = vim.api.nvim_get_current_line()
  end
end

vim.schedule(function()
  local succeeded, failure = pcall(use)
  io.stdout:write(succeeded and vim.json.encode(seen) or failure)
  vim.cmd(succeeded and "qall!" or "cquit")
end)
