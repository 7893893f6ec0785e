//! Random flags on the rules of a grammar, and the grammar without flags that one setting of them stands for.

use crate::model::{Grammar, Re, Rule};
use crate::random::{Rng, class, text};

/// That all of some flags, or any of them, are on or off.
#[derive(Clone, Debug)]
pub struct Condition {
    wanted: Vec<(usize, bool)>,
    is_any: bool,
}

impl Condition {
    /// `among` is the number of flags to choose from.
    fn draw(among: usize, rng: &mut Rng) -> Self {
        let wanted = (0..rng.pick(&[1, 1, 1, 2, 3])).map(|_| (rng.below(among), !rng.one_in(3))).collect();
        Self { wanted, is_any: rng.one_in(2) }
    }

    pub(crate) fn holds(&self, flags: u64) -> bool {
        let mut answers = self.wanted.iter().map(|&(flag, is_on)| (flags >> flag & 1 != 0) == is_on);
        if self.is_any { answers.any(|holds| holds) } else { answers.all(|holds| holds) }
    }

    pub(crate) fn spell(&self) -> String {
        let one = |&(flag, is_on): &(usize, bool)| format!("{}f{flag}", if is_on { "" } else { "!" });
        self.wanted.iter().map(one).collect::<Vec<String>>().join(if self.is_any { " | " } else { " & " })
    }
}

/// Gives a grammar `count` flags, and lets some of its rules and patterns depend on them.
pub fn add(grammar: &mut Grammar, count: usize, rng: &mut Rng) {
    grammar.flags = (0..count).map(|_| rng.one_in(2)).collect();
    // Each mode keeps a rule, and the layout keeps all of its own.
    let is_first = |index: usize, rules: &[Rule]| {
        rules[index].modes.iter().any(|mode| rules[..index].iter().all(|earlier| !earlier.modes.contains(mode)))
    };
    for index in 0..grammar.rules.len() {
        let must_stay = is_first(index, &grammar.rules) || grammar.rules[index].priority == 3;
        let rule = &mut grammar.rules[index];
        rule.when = (!must_stay && rng.one_in(3)).then(|| Condition::draw(count, rng));
        let is_plain = rule.tag.is_none() && rule.value().is_none() && !rule.fold && rule.priority != 3;
        for _ in 0..if is_plain { rng.pick(&[0, 0, 0, 1, 2]) } else { 0 } {
            vary(&mut rule.pattern, Condition::draw(count.min(3), rng), rng);
        }
        if let Some((ahead, _)) = rule.ahead.first_mut().filter(|_| rng.one_in(3)) {
            vary(ahead, Condition::draw(count.min(3), rng), rng);
        }
    }
}

/// Makes a part of a pattern depend on a condition, or adds a choice that does. Neither lets the pattern match the empty text.
fn vary(pattern: &mut Re, condition: Condition, rng: &mut Rng) {
    match pattern {
        Re::Seq(parts) | Re::Alt(parts) if !rng.one_in(4) => {
            let index = rng.below(parts.len());
            vary(&mut parts[index], condition, rng);
        }
        Re::Repeat(body, ..) if !rng.one_in(4) => vary(body, condition, rng),
        Re::When(_) => {}
        _ if rng.one_in(3) => *pattern = Re::Seq(vec![Re::When(condition), pattern.clone()]),
        _ => {
            let other = rng.pick(&[text("~"), text("_"), text("\\"), text("ab"), class("[0-9]")]);
            *pattern = Re::Alt(vec![pattern.clone(), Re::Seq(vec![Re::When(condition), other])]);
        }
    }
}

impl Re {
    fn under(&self, flags: u64) -> Self {
        let all = |parts: &[Re]| parts.iter().map(|part| part.under(flags)).collect();
        match self {
            Re::When(condition) if condition.holds(flags) => text(""),
            Re::When(_) => Re::And(Box::new(text("a")), Box::new(text("b"))),
            Re::Seq(parts) => Re::Seq(all(parts)),
            Re::Alt(parts) => Re::Alt(all(parts)),
            Re::Repeat(body, min, max) => Re::Repeat(Box::new(body.under(flags)), *min, *max),
            _ => self.clone(),
        }
    }
}

impl Grammar {
    /// The flags of a new lexer.
    pub fn first_flags(&self) -> u64 {
        self.flags.iter().rfold(0, |bits, &is_on| 2 * bits + u64::from(is_on))
    }

    /// The grammar for these flags. Its rules that are off stand in a mode that is never entered, so that their names remain.
    pub fn under(&self, flags: u64) -> Self {
        let rule = |rule: &Rule| Rule {
            pattern: rule.pattern.under(flags),
            ahead: rule.ahead.iter().map(|(ahead, wanted)| (ahead.under(flags), *wanted)).collect(),
            modes: if rule.is_on(flags) { rule.modes.clone() } else { vec![self.mode_count()] },
            when: None,
            ..rule.clone()
        };
        Self { rules: self.rules.iter().map(rule).collect(), flags: Vec::new(), ..self.clone() }
    }
}

impl Rule {
    pub(crate) fn is_on(&self, flags: u64) -> bool {
        self.when.as_ref().is_none_or(|when| when.holds(flags))
    }
}
