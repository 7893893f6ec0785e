--[==[ a ]] long
comment ]==]
local s = [=[a]]b]=] .. 'c' -- a line
return #s + 0x1F
