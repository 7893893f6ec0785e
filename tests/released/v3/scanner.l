%option case-insensitive
%x TAIL
%%
if          return IF;
[a-z]+"("   { yyless(yyleng - 1); return CALL; }
"("         { BEGIN(TAIL); return OPEN; }
<TAIL>" "   ;
<TAIL>.|\n  { yyless(0); BEGIN(INITIAL); }
