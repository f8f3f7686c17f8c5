-- What an author does in Neovim, for TestNeovim. A failure ends it with exit code 1.
local hero = "src/sections/hero/hero"

local function wait(what, condition)
  assert(vim.wait(60000, condition, 10), "gave up waiting for " .. what)
end

local function go(file, word)
  vim.cmd("edit " .. file)
  vim.fn.cursor(1, 1)
  assert(vim.fn.search(word, "c") > 0, word .. " is not in " .. file)
end

local function jump(word, target)
  go(hero .. ".liquid", word)
  vim.lsp.buf.definition()
  wait(target, function() return vim.endswith(vim.api.nvim_buf_get_name(0), target) end)
end

local function run()
  -- An unsaved edit to the schema shows in the markup, and goes away again.
  go(hero .. ".liquid", "heading")
  local markup = vim.api.nvim_get_current_buf()
  go(hero .. ".schema.ts", "heading")
  vim.cmd("s/heading/other/")
  wait("a diagnostic", function()
    local found = vim.diagnostic.get(markup)[1]
    return found and found.source == "smelt" and found.message:find("heading")
  end)
  vim.cmd("s/other/heading/")
  wait("no diagnostic", function() return #vim.diagnostic.get(markup) == 0 end)

  jump("card", "src/components/card/card.liquid")

  jump("button", "smelt:///baseline/src/components/button/button.liquid")
  assert(vim.fn.search("smelt-button") > 0 and not vim.bo.modifiable, "the baseline's file is empty or can be edited")

  go(hero .. ".liquid", "heading")
  vim.lsp.buf.rename("title")
  wait("the rename", function() return vim.fn.getbufline(markup, 1)[1]:find("title") end)
  vim.cmd("wall")

  go(hero .. ".liquid", "card")
  vim.lsp.buf.rename("@/components/tile")
  wait("the move", function() return vim.fn.filereadable("src/components/tile/tile.liquid") == 1 end)
  vim.cmd("wall")
  go(hero .. ".liquid", "@/components/tile")
end

local function finish(ok, problem)
  if not ok then io.stderr:write(tostring(problem), "\n") end
  vim.cmd(ok and "qall!" or "cquit")
end

-- Completion needs insert mode, which starts only once this script has returned.
local function complete()
  vim.o.completeopt = "menuone,noinsert"
  vim.api.nvim_create_autocmd("CompleteChanged", {
    callback = function()
      local items = vim.fn.complete_info({ "items" }).items
      vim.schedule(function() finish(#items == 1 and items[1].word == "title", "completed " .. vim.inspect(items)) end)
    end,
  })
  vim.defer_fn(function() finish(false, "gave up waiting for a completion") end, 60000)
  vim.api.nvim_input("Go{{ section.settings.<C-x><C-o>")
end

local ok, problem = pcall(run)
if ok then complete() else finish(false, problem) end
