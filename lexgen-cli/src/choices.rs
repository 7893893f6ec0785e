//! Arguments that commands on specs and on languages share.

use clap::Args;
use lexgen_core::toolbox;

#[derive(Args)]
pub struct Picture {
    /// The automaton to draw
    #[arg(long, default_value = "min")]
    pub stage: Stage,
    /// How to write it
    #[arg(long, default_value = "dot")]
    pub format: Format,
}

/// An argument with a fixed set of values, each of which stands for a value of the core.
macro_rules! choice {
    ($name:ident for $core:ty { $($variant:ident => $value:ident,)* }) => {
        #[derive(Clone, Copy, PartialEq, Eq, clap::ValueEnum)]
        pub enum $name { $($variant,)* }

        impl From<$name> for $core {
            fn from(choice: $name) -> Self {
                match choice { $($name::$variant => Self::$value,)* }
            }
        }
    };
}
pub(crate) use choice;

choice!(Backend for lexgen_core::Backend { Match => Match, Table => Table, });
choice!(Stage for toolbox::Stage { Nfa => Nfa, EpsFree => EpsilonFree, Dfa => Dfa, Min => Minimal, });
choice!(Format for toolbox::Format { Dot => Dot, Mermaid => Mermaid, Table => Table, });
