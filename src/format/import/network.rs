//! A file's own links, which turn an amount of data into a time.

use crate::format::notes::{NoteKind, Notes};
use crate::model::numeric::{greatest, least};
use crate::model::text::figure;

#[derive(Clone, Copy)]
pub struct Network {
    bandwidth: f64,
    startup: f64,
}

impl Network {
    /// The model has one transfer time for each edge, so links of different speeds are averaged.
    pub fn of(speeds: &[f64], startup: f64, notes: &mut Notes) -> Self {
        if startup != 0.0 {
            let text = format!(
                "the mean start-up time, {}, on every transfer",
                figure(startup)
            );
            notes.add(NoteKind::Assumed, text);
        }
        let slowest = least(speeds.iter().copied());
        let fastest = greatest(speeds.iter().copied());
        if slowest >= fastest {
            let bandwidth = speeds.first().copied().unwrap_or(1.0);
            return Self { bandwidth, startup };
        }
        let bandwidth = speeds.iter().sum::<f64>() / speeds.len() as f64;
        let [slowest, fastest, mean] = [slowest, fastest, bandwidth].map(figure);
        notes.add(
            NoteKind::Assumed,
            format!("the mean bandwidth, {mean}, for links that range from {slowest} to {fastest}"),
        );
        Self { bandwidth, startup }
    }

    pub fn time_of(&self, data: f64) -> f64 {
        self.startup + data / self.bandwidth
    }
}
