//! Sorting and comparing floats, with the same answer on every target.

/// The indices in rising order of `key`. Equal keys keep their order.
pub fn sorted_by(
    indices: impl IntoIterator<Item = usize>,
    key: impl Fn(usize) -> f64,
) -> Vec<usize> {
    // One shared sort keeps the wasm download small.
    fn sort(indices: &mut dyn Iterator<Item = usize>, key: &dyn Fn(usize) -> f64) -> Vec<usize> {
        // Adding zero turns −0 into 0, which `total_cmp` would tell apart.
        let mut keyed = Vec::from_iter(indices.map(|index| (key(index) + 0.0, index)));
        keyed.sort_by(|a, b| a.0.total_cmp(&b.0));
        keyed.into_iter().map(|(_, index)| index).collect()
    }
    sort(&mut indices.into_iter(), &key)
}

/// The first index of least `key`.
pub fn least_by(
    indices: impl IntoIterator<Item = usize>,
    key: impl Fn(usize) -> f64,
) -> Option<usize> {
    let keyed = indices.into_iter().map(|index| (key(index), index));
    keyed
        .reduce(|best, next| if next.0 < best.0 { next } else { best })
        .map(|(_, index)| index)
}

/// For each index below `count`, whether it is among `chosen`.
pub fn flags(count: usize, chosen: &[usize]) -> Vec<bool> {
    let mut flags = vec![false; count];
    for &index in chosen.iter().filter(|&&index| index < count) {
        flags[index] = true;
    }
    flags
}

/// Infinity if there are no values.
pub fn least(values: impl IntoIterator<Item = f64>) -> f64 {
    values.into_iter().fold(f64::INFINITY, f64::min)
}

/// Zero if there are no values above it.
pub fn greatest(values: impl IntoIterator<Item = f64>) -> f64 {
    values.into_iter().fold(0.0, f64::max)
}

/// `f64::max` without its handling of NaN, which is a function call in wasm.
#[inline(always)]
pub fn larger(a: f64, b: f64) -> f64 {
    if a < b { b } else { a }
}

#[inline(always)]
pub fn smaller(a: f64, b: f64) -> f64 {
    if b < a { b } else { a }
}
