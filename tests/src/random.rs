//! Seeded random grammars and inputs.

use crate::model::{ALPHABET, CLASSES, Closer, Grammar, Re, Rule, Switch};
pub use crate::rng::{Rng, seeds};

pub(crate) fn class(name: &str) -> Re {
    Re::Class(CLASSES.iter().position(|class| class.0 == name).expect("a known class"))
}

pub(crate) fn text(text: &str) -> Re {
    Re::Text(text.to_owned())
}

fn many(body: Re, min: usize) -> Re {
    Re::Repeat(Box::new(body), min, None)
}

struct Maker {
    rng: Rng,
    bytes: bool,
    letters: &'static str,
}

impl Maker {
    fn class(&mut self) -> Re {
        Re::Class(self.rng.below(CLASSES.len() - usize::from(self.bytes)))
    }

    fn pattern(&mut self, depth: usize) -> Re {
        let sub = |maker: &mut Self| Box::new(maker.pattern(depth - 1));
        match self.rng.below(if depth == 0 { 4 } else { 20 }) {
            0..=2 => Re::Text(self.rng.word(self.letters, 1, 2)),
            3 => self.class(),
            4..=9 => Re::Seq(vec![*sub(self), *sub(self)]),
            10 | 11 => Re::Alt(vec![*sub(self), *sub(self)]),
            12..=16 => {
                let (min, max) =
                    self.rng.pick(&[(0, None), (1, None), (1, None), (0, Some(1)), (2, Some(3)), (2, None)]);
                Re::Repeat(sub(self), min, max)
            }
            17 => Re::And(sub(self), Box::new(Re::Not(sub(self)))),
            18 => Re::And(sub(self), Box::new(Re::Seq(vec![many(Re::Any, 0), *sub(self), many(Re::Any, 0)]))),
            _ => Re::Not(Box::new(Re::Seq(vec![many(Re::Any, 0), *sub(self), many(Re::Any, 0)]))),
        }
    }

    /// Names, keywords, blanks, strings, comments and signs: what the fast paths are for.
    fn language(&mut self) -> Vec<(Re, bool, bool)> {
        let mut rules: Vec<(Re, bool, bool)> = Vec::new();
        let letter = if self.bytes || self.rng.one_in(2) {
            class(self.rng.pick(&["[a-z]", "[A-Za-z_]", "[A-Za-z_]"]))
        } else {
            class(r"\p{L}")
        };
        let more = Re::Alt(vec![letter.clone(), class(self.rng.pick(&["[0-9]", "[a-z]"]))]);
        let mut name = Re::Seq(vec![letter, many(more.clone(), 0)]);
        if self.rng.one_in(4) {
            name = Re::Seq(vec![name, many(Re::Seq(vec![text(self.rng.pick(&["-", "."])), many(more.clone(), 1)]), 0)]);
        }
        rules.push((name.clone(), false, false));
        // Sigils, suffixes, and a class of names within another.
        for pattern in [
            vec![text(self.rng.pick(&["~", "=", "/"])), name.clone()],
            vec![name, text(self.rng.pick(&["~", "=", "*", "\""]))],
            vec![class(self.rng.pick(&["[ab]", "[a-z]"])), many(class(self.rng.pick(&["[0-9]", "[a-z]"])), 1)],
        ] {
            rules.extend(self.rng.one_in(4).then_some((Re::Seq(pattern), false, false)));
        }
        rules.push((
            Re::Repeat(Box::new(class(r"[ \r\n]")), 1, self.rng.one_in(4).then_some(1)),
            !self.rng.one_in(5),
            false,
        ));
        let folding = self.rng.pick(&[1, 1, 3, 1000, 1000, 1000]);
        for _ in 0..self.rng.pick(&[0, 3, 6, 12, 90]) {
            let (least, most) = if self.rng.one_in(8) { (14, 18) } else { (1, 8) };
            let letters = self.rng.pick(&["abk", "abk", "abk_1A"]);
            rules.push((Re::Text(self.rng.word(letters, least, most)), self.rng.one_in(30), self.rng.one_in(folding)));
        }
        for _ in 0..self.rng.below(10) {
            rules.push((Re::Text(self.rng.word("*/.-=", 1, 3)), self.rng.one_in(20), false));
        }
        for _ in 0..self.rng.below(4) {
            let signs = if self.bytes { "÷=" } else { "÷€=😀変" };
            let sign = if self.rng.one_in(6) { class(r"[^\x00-\x7F]") } else { Re::Text(self.rng.word(signs, 1, 2)) };
            rules.push((sign, self.rng.one_in(10), false));
        }
        let digits = many(class("[0-9]"), 1);
        // A fixed shape, and a general token that takes all of its bytes or only some.
        if self.rng.one_in(5) {
            let counted = |least: usize, most: usize| Re::Repeat(Box::new(class("[0-9]")), least, Some(most));
            let (first, sign) = (counted(self.rng.pick(&[1, 2]), 2), self.rng.pick(&["-", "."]));
            rules.push((Re::Seq(vec![first, text(sign), counted(2, 2), text("="), counted(1, 1)]), false, false));
            let more = Re::Alt(vec![class("[[:alnum:]]"), text("-"), text(self.rng.pick(&["=", "."]))]);
            let general = Re::Seq(vec![class("[0-9]"), many(more, 0)]);
            rules.extend((!self.rng.one_in(3)).then_some((general, false, false)));
        }
        let escaped = Re::Alt(vec![class(r#"[^"\\]"#), Re::Seq(vec![text("\\"), Re::Any])]);
        let inside = Re::Not(Box::new(Re::Seq(vec![many(Re::Any, 0), text("*/"), many(Re::Any, 0)])));
        for (pattern, skip) in [
            (Re::Seq(vec![digits.clone(), Re::Repeat(Box::new(Re::Seq(vec![text("."), digits])), 0, Some(1))]), false),
            (
                Re::Seq(vec![Re::Repeat(Box::new(text("b")), 0, Some(1)), text("\""), many(escaped, 0), text("\"")]),
                false,
            ),
            (Re::Seq(vec![text("/*"), inside, text("*/")]), true),
            (Re::Seq(vec![text("--"), many(class(r"[^\n]"), 0)]), true),
        ] {
            rules.extend((!self.rng.one_in(3)).then_some((pattern, skip, false)));
        }
        rules
    }
}

/// Odd seeds give something like a programming language, and every other pair uses modes and context.
pub fn grammar(seed: u64) -> Grammar {
    let mut rng = Rng(seed.wrapping_mul(0x2545_F491_4F6C_DD1D));
    let bytes = rng.one_in(5);
    let letters = rng.pick(&["ab", "aab\n", "abké ", "ab0.\r\n", if bytes { "abé" } else { "aé€" }]);
    let mut maker = Maker { rng, bytes, letters };
    let (is_language, features) = (seed % 2 == 1, seed % 4 >= 2);
    let mut patterns = if is_language { maker.language() } else { Vec::new() };
    let usual = patterns.len();
    for _ in 0..if is_language { maker.rng.below(3) + usize::from(features) } else { 2 + maker.rng.below(5) } {
        let pattern = maker.pattern(3);
        let pattern = if pattern.nullable() { Re::Seq(vec![maker.class(), pattern]) } else { pattern };
        let fold = matches!(pattern, Re::Text(_)) && maker.rng.one_in(3);
        patterns.push((pattern, maker.rng.one_in(6), fold));
        if maker.rng.one_in(4) {
            patterns.push(maker.rng.pick(&patterns));
        }
    }
    let modes = if features { 1 + maker.rng.below(3) } else { 1 };
    let mut rules: Vec<Rule> = Vec::new();
    for (index, (pattern, skip, fold)) in patterns.into_iter().enumerate() {
        let odds = if index < usual { 12 } else { 1 };
        let chance = |maker: &mut Maker, one_in: usize| features && maker.rng.one_in(one_in * odds);
        let mut rule = Rule {
            kind: (!skip).then(|| if maker.rng.one_in(8) { 0 } else { index }),
            pattern,
            fold,
            ..Rule::default()
        };
        rule.priority = if maker.rng.one_in(8 * odds) { maker.rng.pick(&[-1, 1]) } else { 0 };
        rule.start = chance(&mut maker, 6).then(|| maker.rng.pick(&["^", "^", r"\A"]));
        rule.end = chance(&mut maker, 6).then(|| maker.rng.pick(&["$", "$", r"\z"]));
        while !fold && rule.ahead.len() < 2 && chance(&mut maker, 3) {
            rule.ahead.push((maker.pattern(2), maker.rng.one_in(2)));
        }
        let target = maker.rng.below(modes);
        rule.switches.extend(
            (features && maker.rng.one_in(3 + odds))
                .then(|| maker.rng.pick(&[Switch::Push(target), Switch::Goto(target), Switch::Pop])),
        );
        rule.modes = (0..modes).filter(|&mode| index == 0 || mode == index % modes || !maker.rng.one_in(3)).collect();
        rules.push(rule);
    }
    let mut order = maker.rng;
    order.shuffle(&mut rules);
    Grammar { rules, bytes, letters, eof: features && order.one_in(3), ..Grammar::default() }
}

/// A few short tokens, and a string whose body is random, and so may hold its own quote in any way.
pub fn quoted(seed: u64) -> Grammar {
    let mut maker = Maker { rng: Rng(seed.wrapping_mul(0x2545_F491_4F6C_DD1D)), bytes: false, letters: "aab\\" };
    let escape = Re::Seq(vec![text(maker.rng.pick(&["\\", "b"])), maker.pattern(1)]);
    let body = many(Re::Alt(vec![maker.pattern(1), escape]), 0);
    let string = Re::Seq(vec![text("a"), body, text(maker.rng.pick(&["a", "k", "ak"]))]);
    let others: Vec<Re> = (0..maker.rng.below(4)).map(|_| Re::Text(maker.rng.word("b\\k", 1, 2))).collect();
    let rule = |(index, pattern): (usize, Re)| Rule { kind: Some(index), pattern, modes: vec![0], ..Rule::default() };
    let rules = [string].into_iter().chain(others).enumerate().map(rule).collect();
    Grammar { rules, letters: maker.letters, ..Grammar::default() }
}

impl Grammar {
    fn sample(&self, pattern: &Re, rng: &mut Rng, out: &mut String) {
        let members =
            |test: &dyn Fn(char) -> bool| -> String { self.alphabet().into_iter().filter(|&c| test(c)).collect() };
        match pattern {
            Re::Text(text) => out.push_str(text),
            Re::Class(index) => out.push_str(&rng.word(&members(&CLASSES[*index].1), 1, 1)),
            Re::Any => out.push_str(&rng.word(&members(&|_| true), 1, 1)),
            Re::Seq(parts) => parts.iter().for_each(|part| self.sample(part, rng, out)),
            Re::Alt(parts) => self.sample(&parts[rng.below(parts.len())], rng, out),
            Re::Repeat(body, min, max) => {
                let spread = if out.len() < 200 { rng.pick(&[2, 2, 4, 4, 20, 80]) } else { 1 };
                (0..(min + rng.below(spread)).min(max.unwrap_or(usize::MAX))).for_each(|_| self.sample(body, rng, out));
            }
            Re::And(first, _) => self.sample(first, rng, out),
            Re::When(_) => {}
            Re::Not(_) => out.push_str(&rng.word("ab**/ é\n", 0, 40)),
        }
    }

    /// Texts of the rules, some of them cut short or repeated, with noise between.
    pub fn input(&self, rng: &mut Rng) -> String {
        let (mut out, length) = (String::new(), rng.pick(&[1, 4, 20, 100, 300, 500]));
        while out.len() < length {
            let (mut piece, rule) = (String::new(), &self.rules[rng.below(self.rules.len())]);
            self.sample(&rule.pattern, rng, &mut piece);
            match rng.below(16) {
                0 => _ = piece.pop(),
                1 => {
                    piece =
                        rng.word(&ALPHABET.chars().filter(|c| self.alphabet().contains(c)).collect::<String>(), 1, 2)
                }
                2 => piece = rng.word(self.letters, 1, 6),
                3 if rng.one_in(2) => {
                    piece = piece.chars().take(1 + rng.below(3)).collect::<String>().repeat(rng.below(60))
                }
                4 => {
                    piece = piece
                        .chars()
                        .map(|c| if "abk".contains(c) && rng.one_in(2) { c.to_ascii_uppercase() } else { c })
                        .collect()
                }
                5 | 6 => piece.push(' '),
                7 => piece += &" ".repeat(rng.pick(&[1, 1, 2, 5, 6, 13])),
                8..=11 => rule.ahead.iter().for_each(|(ahead, _)| self.sample(ahead, rng, &mut piece)),
                _ => {}
            }
            if let Some(Closer::Until(close) | Closer::Nested(_, close)) =
                rule.closer.as_ref().filter(|_| !rng.one_in(12))
            {
                let tag = rule
                    .tag
                    .as_ref()
                    .filter(|_| matches!(rule.closer, Some(Closer::Until(_))))
                    .map(|tag| piece.chars().skip(tag.before.chars().count()).filter(char::is_ascii_alphanumeric));
                let close: String = close.chars().chain(tag.into_iter().flatten()).collect();
                piece = [&piece, &rng.word("ab*/-= \n", 0, 30), &close, &close].map(String::as_str).concat();
            }
            let queues = rule.switches.iter().any(|switch| matches!(switch, Switch::Queue(_)));
            if (self.layout.is_some() || queues) && rng.one_in(3) {
                piece += &format!("\n{}", rng.word("    \t", 0, 4));
            }
            out += &piece;
        }
        out
    }
}
