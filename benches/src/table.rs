//! Takes turns between contestants, and prints ratios.

use crate::Fallible;

/// Gives the seconds that it took and a checksum.
pub type Turn<'a> = Box<dyn FnMut() -> (f64, u64) + 'a>;

/// The seconds that `work` takes, and its result.
pub fn timed<T>(work: impl FnOnce() -> T) -> (f64, T) {
    let start = std::time::Instant::now();
    let result = std::hint::black_box(work());
    (start.elapsed().as_secs_f64(), result)
}

pub fn turn<'a>(mut work: impl FnMut() -> u64 + 'a) -> Turn<'a> {
    Box::new(move || timed(&mut work))
}

/// The best time of each. Those of one group have to find the same checksum.
pub fn best<const N: usize>(about: &str, rounds: usize, mut field: [(u8, Turn); N]) -> Fallible<[f64; N]> {
    let (mut best, mut sums) = ([f64::MAX; N], std::collections::BTreeMap::new());
    for _ in 0..rounds.max(1) {
        for (index, (group, turn)) in field.iter_mut().enumerate() {
            let (seconds, sum) = turn();
            if *sums.entry(*group).or_insert(sum) != sum {
                return Err(format!("contestant {index} finds other tokens in {about}").into());
            }
            best[index] = best[index].min(seconds);
        }
    }
    Ok(best)
}

pub struct Table(Vec<Vec<f64>>);

impl Table {
    pub fn new(columns: &[&str]) -> Self {
        println!("| input | {} |\n|---{}|", columns.join(" | "), "|--:".repeat(columns.len()));
        Self(vec![Vec::new(); columns.len()])
    }

    /// A cell that is not a number stays empty.
    pub fn row(&mut self, name: &str, cells: &[f64]) {
        print(name, cells.iter().copied());
        self.0
            .iter_mut()
            .zip(cells)
            .for_each(|(column, cell)| column.extend(Some(cell).filter(|cell| cell.is_finite())));
    }

    pub fn finish(self) {
        let mean = |column: &Vec<f64>| (column.iter().map(|cell| cell.ln()).sum::<f64>() / column.len() as f64).exp();
        print("**geometric mean**", self.0.iter().map(mean));
        println!();
    }
}

fn print(name: &str, cells: impl Iterator<Item = f64>) {
    let cell = |cell: f64| if cell.is_finite() { format!(" {cell:.2} |") } else { " |".to_owned() };
    println!("| {name} |{}", cells.map(cell).collect::<String>());
}
