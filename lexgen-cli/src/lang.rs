//! `lexgen lang`: the commands on single languages.

use crate::choices::{Picture, Stage, choice};
use crate::io::{Failure, Outcome, cannot_read, name_of, open, print, read};
use clap::{Args, Subcommand};
use lexgen_core::toolbox::lang::{self, Language, Searcher};
use lexgen_core::{Error, Limits, quoted};
use std::io::{BufRead, BufReader, BufWriter, Write};
use std::path::{Path, PathBuf};

choice!(Notation for lang::Notation { Regex => Regex, Ere => Ere, Textbook => Textbook, Ebnf => Ebnf, Automaton => Automaton, });
choice!(Method for lang::Method { Elimination => Elimination, Kleene => Kleene, Arden => Arden, });

#[derive(Args)]
#[command(after_help = "\
Examples:
  lexgen lang equiv '(a|b)*' '(a*b*)*'
  lexgen lang complement '[01]*0[01]*' --alphabet 01
  lexgen lang simplify --from textbook 'ε+aa*'
  lexgen lang convert --from automaton nfa.txt --method arden --steps
  lexgen lang graph --from automaton nfa.txt --stage dfa --format table

An automaton is a file with lines such as `start p`, `final q`, `p -a,b-> q` and `p -ε-> q`.")]
pub struct Lang {
    #[command(subcommand)]
    command: Command,
    /// The notation of the operands, or one for each; for `automaton` an operand is a file
    #[arg(long, global = true, value_delimiter = ',', default_value = "regex")]
    from: Vec<Notation>,
    /// The notation of the result; by default that of the first operand, or `regex` for an automaton
    #[arg(long, global = true)]
    to: Option<Notation>,
}

#[derive(Args)]
struct One {
    /// A language
    #[arg(allow_hyphen_values = true)]
    a: String,
}

#[derive(Args)]
struct Two {
    #[command(flatten)]
    first: One,
    /// Another language
    #[arg(allow_hyphen_values = true)]
    b: String,
}

#[derive(Args)]
struct Word {
    #[command(flatten)]
    language: One,
    /// A text
    #[arg(allow_hyphen_values = true)]
    text: String,
}

#[derive(Subcommand)]
enum Command {
    /// Is all of TEXT a word of A?
    Match(Word),
    /// Are A and B equal? If not, give a shortest word of only one
    Equiv(Two),
    /// Is every word of A in B? If not, give a shortest that is not
    Subset(Two),
    /// Tell the size, the shortest words and the minimal number of states
    Info(One),
    /// Print the lines that hold a match, as grep -E does
    Search {
        #[command(flatten)]
        pattern: One,
        /// The text; standard input if left out
        file: Option<PathBuf>,
    },
    /// The words of A or B
    Union(Two),
    /// A word of A, then one of B
    #[command(visible_alias = "concatenation")]
    Concat(Two),
    /// Any number of words of A
    Star(One),
    /// The words of both A and B
    #[command(visible_alias = "intersect")]
    Intersection(Two),
    /// The words of A that are not in B
    Difference(Two),
    /// The words that are not in A
    Complement {
        #[command(flatten)]
        language: One,
        /// The characters to use, in a row; all of Unicode if left out
        #[arg(long, allow_hyphen_values = true)]
        alphabet: Option<String>,
    },
    /// The words of A, backwards
    #[command(visible_alias = "reversal")]
    Reverse(One),
    /// The words of A with characters replaced
    Homomorphism {
        #[command(flatten)]
        language: One,
        /// Such as 0=ab, or 1= to erase a character
        #[arg(required = true, value_name = "CHAR=TEXT", value_parser = image)]
        images: Vec<(char, String)>,
    },
    /// The words of A, less a word of B at their front
    LeftQuotient(Two),
    /// The words of A, less a word of B at their end
    RightQuotient(Two),
    /// An equivalent expression that is no longer
    Simplify(One),
    /// Write A in another notation, or an automaton as an expression
    #[command(visible_alias = "to-regex")]
    Convert {
        #[command(flatten)]
        language: One,
        /// How to turn the automaton into an expression
        #[arg(long)]
        method: Option<Method>,
        /// Show the steps of the method
        #[arg(long)]
        steps: bool,
        /// Write the automaton of this stage, in the text format
        #[arg(long, conflicts_with_all = ["method", "steps"])]
        stage: Option<Stage>,
    },
    /// Draw the automaton of A
    Graph {
        #[command(flatten)]
        language: One,
        #[command(flatten)]
        picture: Picture,
    },
    /// Follow TEXT through the automaton of A
    Trace {
        #[command(flatten)]
        word: Word,
        /// The automaton to follow
        #[arg(long, default_value = "nfa")]
        stage: Stage,
    },
}

fn image(text: &str) -> Result<(char, String), String> {
    let mut chars = text.chars();
    let pair = chars.next().zip(chars.as_str().strip_prefix('='));
    pair.map(|(c, image)| (c, image.to_owned())).ok_or_else(|| "expected one character, `=` and its image".to_owned())
}

fn answer(yes: bool, line: &str) -> Outcome {
    print(&format!("{line}\n")).map(|_| yes)
}

impl Lang {
    fn notation(&self, operand: usize) -> Notation {
        self.from.get(operand).or(self.from.last()).copied().unwrap_or(Notation::Regex)
    }

    fn target(&self) -> Notation {
        self.to.or(Some(self.notation(0)).filter(|&from| from != Notation::Automaton)).unwrap_or(Notation::Regex)
    }

    /// What an operand is called, and its text.
    fn source(&self, operand: usize, argument: &str) -> Result<(String, Vec<u8>), Failure> {
        Ok(match self.notation(operand) {
            Notation::Automaton => (name_of(Path::new(argument)), read(Path::new(argument), usize::MAX)?),
            _ => (["A", "B"][operand].to_owned(), argument.into()),
        })
    }

    pub fn run(&self, limits: Limits) -> Outcome {
        let load = |operand: usize, argument: &str| -> Result<Language, Failure> {
            let (name, bytes) = self.source(operand, argument)?;
            Ok(Language::parse_within(&name, &bytes, self.notation(operand).into(), limits)?)
        };
        let one = |operand: &One| load(0, &operand.a);
        let two =
            |operands: &Two| -> Result<[Language; 2], Failure> { Ok([one(&operands.first)?, load(1, &operands.b)?]) };
        let write = |language: Result<Language, Error>| answer(true, &language?.write(self.target().into())?);
        let combine = |operands: &Two, operation: fn(&Language, &Language) -> Result<Language, Error>| {
            two(operands).and_then(|[a, b]| write(operation(&a, &b)))
        };
        match &self.command {
            Command::Match(word) => one(&word.language)
                .map(|a| a.matches(&word.text))
                .and_then(|yes| answer(yes, if yes { "match" } else { "no match" })),
            Command::Equiv(operands) => {
                let [a, b] = two(operands)?;
                let Some(word) = a.counterexample_to_equivalence(&b)? else { return answer(true, "equivalent") };
                let which = if a.matches(&word) { "first" } else { "second" };
                answer(false, &format!("different: {} is only in the {which}", quoted(word.as_bytes())))
            }
            Command::Subset(operands) => {
                let [a, b] = two(operands)?;
                let Some(word) = a.counterexample_to_subset(&b)? else { return answer(true, "subset") };
                answer(false, &format!("not a subset: {} is only in the first", quoted(word.as_bytes())))
            }
            Command::Info(a) => print(&one(a)?.info()?.to_string()),
            Command::Search { pattern, file } => {
                let (name, bytes) = self.source(0, &pattern.a)?;
                let text = if self.notation(0) == Notation::Automaton {
                    lexgen_core::decode(&name, &bytes)?.text
                } else {
                    pattern.a.clone()
                };
                search(
                    Searcher::new(&text, self.notation(0).into(), limits)?,
                    file.as_deref().unwrap_or(Path::new("-")),
                )
            }
            Command::Union(operands) => combine(operands, Language::union),
            Command::Concat(operands) => combine(operands, Language::concat),
            Command::Intersection(operands) => combine(operands, Language::intersection),
            Command::Difference(operands) => combine(operands, Language::difference),
            Command::LeftQuotient(operands) => combine(operands, Language::left_quotient),
            Command::RightQuotient(operands) => combine(operands, Language::right_quotient),
            Command::Star(a) => write(one(a)?.star()),
            Command::Reverse(a) => write(one(a)?.reversal()),
            Command::Complement { language, alphabet } => write(one(language)?.complement(alphabet.as_deref())),
            Command::Homomorphism { language, images } => write(one(language)?.homomorphism(images)),
            Command::Simplify(a) if self.target() == self.notation(0) && self.target() != Notation::Automaton => {
                answer(true, &lang::simplify(&a.a, self.target().into(), limits)?)
            }
            Command::Simplify(language) | Command::Convert { language, method: None, steps: false, stage: None } => {
                write(Ok(one(language)?))
            }
            Command::Convert { language, stage: Some(stage), .. } => {
                answer(true, &one(language)?.write_automaton((*stage).into())?)
            }
            Command::Convert { .. } if self.target() == Notation::Automaton => {
                Err(Failure::Other("a method gives an expression, not an automaton".to_owned()))
            }
            Command::Convert { language, method, steps, .. } => {
                let mut lines: Vec<String> = Vec::new();
                let method = method.unwrap_or(Method::Elimination).into();
                let result = one(language)?.to_regex(method, self.target().into(), steps.then_some(&mut lines))?;
                lines.push(result);
                answer(true, &lines.join("\n"))
            }
            Command::Graph { language, picture } => {
                print(&one(language)?.graph(picture.stage.into(), picture.format.into())?)
            }
            Command::Trace { word, stage } => {
                let language = one(&word.language)?;
                print(&language.trace(&word.text, (*stage).into())?).map(|_| language.matches(&word.text))
            }
        }
    }
}

fn search(mut searcher: Searcher, path: &Path) -> Outcome {
    let (mut out, mut found) = (BufWriter::new(std::io::stdout().lock()), false);
    for line in BufReader::new(open(path)?).split(b'\n') {
        let line = line.map_err(cannot_read(path))?;
        if searcher.is_match(&line) {
            found = true;
            out.write_all(&line)?;
            out.write_all(b"\n")?;
        }
    }
    out.flush()?;
    Ok(found)
}
