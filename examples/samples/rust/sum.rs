/* Adds up a range. */
pub fn sum<'a>(name: &'a str) -> u64 {
    let mut total = 0x10; // not 0
    for n in 1..=10 {
        total += n * 2;
    }
    println!("{name}: {}", 2.5);
    total
}
