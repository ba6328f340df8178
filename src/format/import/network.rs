//! A file's own speeds between processors, and the links that they come to.

use crate::format::notes::Notes;
use crate::model::error::{Result, refuse};
use crate::model::system::NetworkLink;
use std::collections::HashMap;

#[derive(Default)]
pub struct Network {
    /// What the file calls the processors here.
    pub names: Vec<String>,
    /// From one processor to another, by their places among those names. A speed of 0 is no link.
    pub speeds: HashMap<[usize; 2], f64>,
    /// By processor: the time to begin a transfer, if the file gives any.
    pub startups: Vec<f64>,
}

impl Network {
    /// `ids` are the processors', which the names match, or else follow in order.
    pub fn links(&self, ids: &[&String], notes: &mut Notes) -> Result<Vec<NetworkLink>> {
        let count = self.names.len();
        let ids = match self.names.iter().all(|name| ids.contains(&name)) {
            true => Vec::from_iter(&self.names),
            false if ids.len() == count => ids.into(),
            false => refuse!(
                "the links join {count} processors, but the times are for {}",
                ids.len()
            ),
        };
        let mut links = Vec::new();
        for (one, other) in
            (0..count).flat_map(|one| (one + 1..count).map(move |other| (one, other)))
        {
            let speed = |ends| {
                self.speeds
                    .get(&ends)
                    .copied()
                    .filter(|&speed| speed != 0.0)
            };
            let (there, back) = (speed([one, other]), speed([other, one]));
            let Some((there, back)) = there.or(back).zip(back.or(there)) else {
                continue;
            };
            let [first, second] = [one, other].map(|end| *self.startups.get(end).unwrap_or(&0.0));
            if there != back || first != second {
                notes.assumed("a link is as slow both ways as it is in its slower direction");
            }
            links.push(NetworkLink {
                between: Some([one, other].map(|end| ids[end].clone())),
                latency: first.max(second),
                ..NetworkLink::common(there.min(back))
            });
        }
        let figures = |link: &NetworkLink| (link.bandwidth, link.latency);
        let are_alike = links.iter().all(|link| figures(link) == figures(&links[0]));
        match links.len() {
            0 => refuse!("no link between two processors has a speed above 0"),
            all if are_alike && 2 * all == count * (count - 1) => {
                links.truncate(1);
                links[0].between = None;
            }
            _ => {}
        }
        Ok(links)
    }
}
