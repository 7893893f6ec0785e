//! One line on a terminal that tells how far a command has got.

use crate::io::takes_escapes;
use lexgen_core::with_stand_ins;
use std::io::Write;
use std::time::{Duration, Instant};

/// Escapes for the terminal. A line that has wrapped cannot be wiped, so wrapping is off while it is drawn.
const WIPE: &str = "\r\x1B[K";
const WRAP_OFF: &str = "\x1B[?7l";
const WRAP_ON: &str = "\x1B[?7h";
const REDRAW: Duration = Duration::from_millis(50);

/// It draws nothing unless standard error is a terminal, and wipes its line when it is dropped.
pub struct Progress {
    total: usize,
    is_on: bool,
    /// When the line was drawn, if it is there.
    drawn: Option<Instant>,
}

impl Progress {
    pub fn new(total: usize) -> Self {
        Self { total, is_on: takes_escapes(), drawn: None }
    }

    /// Tells that work on the item with this index begins.
    pub fn show(&mut self, index: usize, name: &str) {
        if self.is_on && self.drawn.is_none_or(|drawn| drawn.elapsed() >= REDRAW) {
            let line = format!(
                "{WIPE}{WRAP_OFF}[{}/{}] {}{WRAP_ON}",
                index + 1,
                self.total,
                with_stand_ins(&name.replace(char::is_control, ""))
            );
            _ = std::io::stderr().write_all(line.as_bytes());
            self.drawn = Some(Instant::now());
        }
    }

    /// Makes room for other output.
    pub fn wipe(&mut self) {
        if self.drawn.take().is_some() {
            _ = write!(std::io::stderr(), "{WIPE}");
        }
    }
}

impl Drop for Progress {
    fn drop(&mut self) {
        self.wipe();
    }
}
