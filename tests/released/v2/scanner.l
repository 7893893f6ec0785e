%x TEXT
%%
[0-9]+      return INT;
\"          BEGIN(TEXT);
<TEXT>\"    { BEGIN(INITIAL); return END; }
<TEXT>.     ;
" "         ;
