//! How to keep a scanner, and the tokens of a text, under snapshot tests. `cargo insta review` shows what a change
//! of the rules has done to either.

use lexgen_examples::lua::Token;

#[test]
fn the_scanner() {
    let code = lexgen_core::Spec::read("grammars/json.lex").unwrap().generate().unwrap();
    // All that the rules decide comes before this line.
    let (grammar, _) = code.split_once("// From here on").unwrap();
    insta::assert_snapshot!(grammar.trim_end());
}

#[test]
fn the_tokens() {
    let source = "local s = [==[a]]b]==] --[[ gone ]] .. 'c'";
    let tokens = Token::lexer(source).spanned().map(|(token, span)| format!("{token:?} {}\n", &source[span]));
    insta::assert_snapshot!(tokens.collect::<String>(), @r"
    Ok(Keyword) local
    Ok(Name) s
    Ok(Operator) =
    Ok(String) [==[a]]b]==]
    Ok(Operator) ..
    Ok(String) 'c'
    ");
}
