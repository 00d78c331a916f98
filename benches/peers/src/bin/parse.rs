//! Only reads the numbers, a block at a time, and keeps none: the cost of merely parsing.

use std::io::Read;

fn main() -> std::io::Result<()> {
    let mut file = std::fs::File::open(std::env::args().nth(1).expect("a file"))?;
    let (mut block, mut number, mut sum) = (vec![0; 1 << 16], 0u64, 0u64);
    while let count @ 1.. = file.read(&mut block)? {
        for &byte in &block[..count] {
            // Masks in place of branches, which the lengths of random numbers would defeat.
            let digit = u64::from(byte.wrapping_sub(b'0'));
            let goes_on = u64::from(digit < 10).wrapping_neg();
            sum = sum.wrapping_add(number & !goes_on);
            number = (10 * number + digit) & goes_on;
        }
    }
    println!("{sum}");
    Ok(())
}
