//! Four numbers in one vector. The page is optimised for size, so the compiler would not vectorise by itself.

pub use wide::f64x4 as Lanes;
pub use wide::{CmpGt, CmpLe, CmpLt, CmpNe};

pub const LANES: usize = 4;

/// `Lanes::splat` stays a loop through memory when optimised for size, which doubles the sweep's time.
#[inline(always)]
pub const fn all(value: f64) -> Lanes {
    Lanes::new([value, value, value, value])
}
