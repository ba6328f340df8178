//! The idle stretches of one processor, for schedulers that fill them.

#[derive(Clone)]
pub struct Gaps {
    /// In order. The last one has no end.
    idle: Vec<(f64, f64)>,
    /// When each run starts, in order. A task that takes no time fits just before any of them.
    starts: Vec<f64>,
}

impl Gaps {
    pub fn new() -> Self {
        Self {
            idle: vec![(0.0, f64::INFINITY)],
            starts: Vec::new(),
        }
    }

    pub fn earliest_start(&self, ready: f64, duration: f64) -> f64 {
        let first = self
            .idle
            .partition_point(|&(_, end)| end < ready + duration);
        let mut openings = self.idle[first..]
            .iter()
            .map(|&(start, end)| (start.max(ready), end));
        let start = openings
            .find(|&(start, end)| start + duration <= end)
            .map_or(ready, |gap| gap.0);
        if duration > 0.0 {
            return start;
        }
        let boundary = self
            .starts
            .get(self.starts.partition_point(|&start| start < ready));
        boundary.map_or(start, |&boundary| start.min(boundary))
    }

    pub fn occupy(&mut self, start: f64, finish: f64) {
        self.starts
            .insert(self.starts.partition_point(|&other| other < start), start);
        let index = self.idle.partition_point(|&(_, end)| end < finish);
        let (opens, closes) = self.idle[index];
        if opens <= start {
            self.idle.splice(
                index..=index,
                [(opens, start), (finish, closes)]
                    .into_iter()
                    .filter(|g| g.0 < g.1),
            );
        }
    }
}
