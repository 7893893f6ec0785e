//! The Rust around an enum: how its callbacks, types and generics may be written.

twice! {
    use logos::{Lexer, Logos};

    fn length<'s, T: Logos<'s>>(lex: &Lexer<'s, T>) -> usize {
        lex.span().len()
    }

    type Keep = for<'x> fn(&'x str, &'x str) -> &'x str;

    #[derive(Logos, Debug, PartialEq)]
    #[logos(crate = logos, error(usize, length))]
    #[logos(skip(" ", callback = note))]
    #[logos(extras = (Option<fn(&str) -> bool>, Option<for<'x> fn(&'x str, &'x str) -> &'x str>, Option<&'s dyn Fn(&str) -> usize>))]
    pub enum Token<'a> {
        #[regex("[a-z]+", |lex| { let word: &'s str = lex.slice(); word })]
        Word(&'a str),
        #[regex("[0-9]+", length)]
        #[regex("#+", |lex| let text = lex.slice(); text.len(), priority = 9)]
        Digits(usize),
        #[regex("[A-Z]+", |lex| { let lower = lex.slice().to_lowercase(); lex.extras.0.is_none_or(|keep| keep(&lower)) })]
        #[token("!", |lex| lex.read::<u8>(0).is_some())]
        Shout,
        #[regex("é{1,1024}", |lex| lex.extras.1.zip(lex.extras.2).map(|(keep, count)| count(keep(&lex.slice().repeat(2), ""))))]
        Counted(usize),
    }

    fn note<'s>(_: &Lexer<'s, Token<'s>>) {}

    #[derive(Logos, Debug, PartialEq)]
    #[logos(crate = logos, type S = &str)]
    pub enum Bounded<S>
    where
        S: AsRef<str>,
        Vec<S>: Sized,
    {
        #[regex("[a-z]+")]
        Word(S),
    }

    trait Dialect {
        type Scanner: Default;
    }

    impl Dialect for Token<'_> {
        type Scanner = u8;
    }

    fn scanner<'s, T: Logos<'s> + Dialect>() -> T::Scanner {
        Default::default()
    }

    pub fn scan(input: &str) -> String {
        let keep: Keep = |first, _| first;
        let tokens = Token::lexer_with_extras(input, (Some(|word| word != "no"), Some(keep), Some(&str::len)));
        format!("{:?} {:?} {}", tokens.collect::<Vec<_>>(), Bounded::lexer(input).next(), scanner::<Token>())
    }
}

#[test]
fn both_take_the_same_code() {
    let input = "ab 123 NO YES ! éé ? ##";
    assert_eq!(ours::scan(input), theirs::scan(input));
}
