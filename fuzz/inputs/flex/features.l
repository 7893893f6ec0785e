%top{
#include <stdio.h>
}
%{
int depth;
%}
%option noyywrap stack
%x COMMENT
%s NESTED
DIGIT   [0-9]
name-x  [[:alpha:]_]([[:alnum:]_])*
%%
    int local;
^"#"{name-x}        return DIRECTIVE;
(?i:if)|"else"      { return KEYWORD; }
{name-x}            return(NAME);
{DIGIT}+/".."       |
{DIGIT}+            return INT;
{DIGIT}+\.{DIGIT}*  { yylval = atof(yytext); return FLOAT; }
[a-z]{-}[aeiou]$    return 'c';
"("                 { yy_push_state(NESTED); return '('; }
<NESTED>")"         { yy_pop_state(); return ')'; }
"/*"                BEGIN(COMMENT);
<COMMENT>{
    "*/"            BEGIN INITIAL;
    (?s:.)          /* nothing */
}
[ \t\n\x41\101]{1,3} ;
\?                  { if (depth) { REJECT; } }
!                   yymore();
<*><<EOF>>          return END;
.                   return yytext[0];
%%
int main(void) { return yylex(); }
