// The API of lexgen-logos.

use lexgen_logos::internal::LexerInternal;
use lexgen_logos::{Filter, FilterResult, Lexer, Logos, Skip, Source, Span, SpannedIter};

#[derive(Clone, Debug, Default, PartialEq)]
struct Fault(Span);

#[derive(Logos, Clone, Debug, PartialEq)]
#[logos(crate = lexgen_logos, extras = usize, error(Fault, callback = |lex| Fault(lex.span())))]
#[logos(subpattern digit = "[0-9]", skip " +", skip("\n", |lex| lex.extras += 1))]
enum Token<'s> {
    #[token("if", ignore(case), priority = 9)]
    If,
    #[regex("[a-z]+")]
    Name(&'s str),
    #[regex("(?&digit)+", |lex| lex.slice().parse().ok())]
    Int(u8),
    #[token("#", lexgen_logos::skip)]
    #[token("%", |_| Skip)]
    #[token("?", |_| Filter::Emit(()))]
    #[token("!", |_| FilterResult::<(), Fault>::Skip)]
    Other,
}

#[derive(Logos, Debug, PartialEq)]
#[logos(crate = lexgen_logos, extras = usize)]
enum Inner {
    #[regex("[^;]+")]
    Text,
}

#[derive(Logos, Debug, PartialEq)]
#[logos(crate = lexgen_logos, utf8 = false)]
enum Bytes {
    #[token(b"\xFF")]
    High,
}

fn count<'s, T: Logos<'s, Source = str, Extras: Default>>(source: &'s str) -> usize {
    let mut lexer = Lexer::<T>::new(source);
    std::iter::from_fn(|| T::lex(&mut lexer)).count()
}

#[test]
fn the_api() {
    use Token::*;
    let mut spanned: SpannedIter<Token> = Token::lexer_with_extras("IF a\n7 300#%?! b c;", 1).spanned();
    let items: Vec<_> = spanned.by_ref().take(5).map(|item| item.0).collect();
    assert_eq!((items, spanned.extras), (vec![Ok(If), Ok(Name("a")), Ok(Int(7)), Err(Fault(7..10)), Ok(Other)], 2));
    spanned.bump(2);
    let mut inner: Lexer<Inner> = (*spanned).clone().morph();
    assert_eq!((inner.next(), inner.slice(), inner.remainder(), inner.extras), (Some(Ok(Inner::Text)), "b c", ";", 2));
    inner.end(inner.offset() + 1);
    inner.trivia();
    assert_eq!((inner.span(), inner.read::<u8>(0), inner.is_prefix()), (16..16, Some(b'I'), false));
    assert_eq!(inner.morph_default_extras::<Token>().next(), Some(Ok(Name("c"))));

    assert_eq!((Lexer::<Token>::new_partial("a b").count(), count::<Token>("a b")), (1, 2));
    assert_eq!(Bytes::lexer(b"\xFFa").collect::<Vec<_>>(), [Ok(Bytes::High), Err(())]);
    assert_eq!((Source::slice("aé", 1..2), "aé".find_boundary(2), "aé".is_boundary(1)), (None, 3, true));

    fn sent<'s, T: Logos<'s, Source = str, Extras = usize>>(lexer: Lexer<'s, T>) -> impl Send + Sync + Unpin + Clone {
        lexer
    }
    sent(Token::lexer(""));
}
