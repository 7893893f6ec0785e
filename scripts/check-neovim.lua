-- Runs both language servers in Neovim, and times the edits of a long file.
--
--   nvim --clean -l scripts/check-neovim.lua [SPEC FILE]
--
-- It needs Neovim 0.11 and target/release/lexgen, or the command that LEXGEN names. FILE is repeated to 10,000 lines. Without
-- arguments, the samples of some example grammars are timed. A failed check is an error, and the exit status is then 1.

local root = vim.fs.dirname(vim.fs.dirname(vim.fs.abspath(arg[0])))
local lexgen = vim.env.LEXGEN or root .. "/target/release/lexgen"
local folder = vim.fn.tempname()
local LINES, EDITS = 10000, 200
vim.fn.mkdir(folder)
vim.o.swapfile = false

---@param what string
---@param condition fun(): any
local function expect(what, condition)
  assert(vim.wait(5000, condition, 10), what)
  print("ok: " .. what .. "\n")
end

--- Opens a new file, and waits until a server has it.
---@param name string
---@param lines string[]
---@return vim.lsp.Client
local function open(name, lines)
  vim.fn.writefile(lines, folder .. "/" .. name)
  vim.cmd.edit(folder .. "/" .. name)
  assert(vim.wait(5000, function() return #vim.lsp.get_clients({ bufnr = 0 }) == 1 end), "no server for " .. name)
  return vim.lsp.get_clients({ bufnr = 0 })[1]
end

--- The class of the token that starts at a byte of a line, as Neovim has it.
---@param line integer
---@param byte integer
---@return string?
local function class_at(line, byte)
  local tokens = vim.lsp.semantic_tokens.get_at_pos(0, line, byte) or {}
  local token = vim.iter(tokens):find(function(token) return token.start_col == byte end)
  return token and token.type
end

-- The set-up of the manual.
vim.filetype.add({ extension = { lex = "lexgen", mini = "mini" } })
vim.lsp.config("lexgen", { cmd = { lexgen, "lsp" }, filetypes = { "lexgen" } })
vim.lsp.config("mini", { cmd = { lexgen, "lsp", folder .. "/mini.lex" }, filetypes = { "mini" } })
vim.lsp.enable({ "lexgen", "mini" })

local function check_a_spec()
  local client = open("mini.lex", { 'skip " " | "\\n"; Text = r"\'[^\']*\'"; Name = word;', 'let word = r"[a-z]+";' })
  expect("a spec has colours", function() return class_at(1, 0) == "keyword" end)
  vim.api.nvim_win_set_cursor(0, { 1, 44 })
  local hover = client:request_sync("textDocument/hover", vim.lsp.util.make_position_params(0, "utf-16"), 5000, 0)
  expect("hover gives an example", function() return hover.result.contents.value:find('matches "a"') end)
  vim.lsp.buf.definition()
  expect("a name leads to its definition", function() return vim.deep_equal(vim.api.nvim_win_get_cursor(0), { 2, 4 }) end)
  vim.api.nvim_buf_set_lines(0, 2, 2, true, { 'Other = word;' })
  expect("a finding comes as it is typed", function() return (vim.diagnostic.get(0)[1] or {}).code == "never_wins" end)
end

local function check_a_language()
  open("a.mini", { "'😀' if ?" })
  expect("a token after an emoji is in its place", function() return class_at(0, 7) == "variable" end)
  expect("so is an error", function() return (vim.diagnostic.get(0)[1] or {}).col == 10 end)
  vim.api.nvim_buf_set_text(0, 0, 10, 0, 11, { "'x'" })
  expect("an edit is scanned", function() return #vim.diagnostic.get(0) == 0 and class_at(0, 10) == "string" end)
  vim.fn.writefile({ 'If = "if' }, folder .. "/mini.lex", "a")
  vim.api.nvim_buf_set_text(0, 0, 0, 0, 0, { "a " })
  expect("a faulty spec leaves the last good one at work", function() return class_at(0, 0) == "variable" end)
  vim.fn.writefile({ 'If = "if"; skip any, priority = -1;' }, folder .. "/mini.lex")
  expect("a mended spec is followed", function() return class_at(0, 9) == "keyword" end)
end

--- Times each edit from its notification to the answer about the tokens that have changed, with Neovim's part in both.
---@param spec string
---@param file string
local function time_edits(spec, file)
  local sample, lines = vim.fn.readfile(file), {}
  while #lines < LINES do vim.list_extend(lines, sample) end
  local client = assert(vim.lsp.get_client_by_id(assert(vim.lsp.start({ name = spec, cmd = { lexgen, "lsp", spec } }, { attach = false }))))
  assert(vim.wait(5000, function() return client.initialized end))
  local document = { uri = vim.uri_from_fname(folder .. "/long"), version = 0, languageId = "" }
  client:notify("textDocument/didOpen", { textDocument = vim.tbl_extend("force", document, { text = table.concat(lines, "\n", 1, LINES) }) })
  local last = client:request_sync("textDocument/semanticTokens/full", { textDocument = document }, 5000).result.resultId

  ---@param line integer
  ---@param length integer
  ---@param text string
  ---@return number milliseconds
  local function replace(line, length, text)
    local range, start, took = { start = { line = line, character = 0 }, ["end"] = { line = line, character = length } }, vim.uv.hrtime(), nil
    client:notify("textDocument/didChange", { textDocument = document, contentChanges = { { range = range, text = text } } })
    client:request("textDocument/semanticTokens/full/delta", { textDocument = document, previousResultId = last }, function(_, result)
      last, took = result.resultId, (vim.uv.hrtime() - start) / 1e6
    end)
    assert(vim.wait(5000, function() return took end, 1))
    return took
  end

  for _, text in ipairs({ "x", '"' }) do
    local times = {}
    for edit = 0, EDITS / 2 - 1 do
      local line = math.floor(edit * LINES * 2 / EDITS)
      vim.list_extend(times, { replace(line, 0, text), replace(line, #text, "") })
    end
    table.sort(times)
    local figures = "%s, typing %s: median %.1f ms, nine in ten under %.1f ms, at most %.1f ms\n"
    print(figures:format(vim.fs.basename(spec), text, times[EDITS / 2], times[EDITS * 0.9], times[EDITS]))
  end
  client:stop()
end

check_a_spec()
check_a_language()
if arg[1] then
  time_edits(vim.fs.abspath(arg[1]), arg[2])
else
  for _, sample in ipairs({ "python/blocks.py", "go/main.go", "javascript/slashes.js", "full_rust/literals.rs", "haskell/Main.hs" }) do
    time_edits(("%s/examples/grammars/%s.lex"):format(root, vim.fs.dirname(sample)), root .. "/examples/samples/" .. sample)
  end
end
