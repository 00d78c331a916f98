//! The product of very many numbers.

use num_bigint::BigUint;

/// It multiplies factors of like size, since a running product would take quadratic time.
#[derive(Default)]
pub struct Product {
    twos: usize,
    /// Each is more than twice as long as the next.
    factors: Vec<BigUint>,
}

impl Product {
    pub fn double(&mut self) {
        self.twos += 1;
    }

    pub fn times(&mut self, mut factor: BigUint) {
        while let Some(last) = self.factors.pop_if(|last| last.bits() <= 2 * factor.bits()) {
            factor *= last;
        }
        self.factors.push(factor);
    }

    pub fn value(self) -> BigUint {
        self.factors.into_iter().rev().product::<BigUint>() << self.twos
    }
}
