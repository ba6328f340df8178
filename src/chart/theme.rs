//! Colours. They are written into the SVG, so that a chart looks the same outside the page.

use crate::algorithm::registry;

#[derive(PartialEq)]
pub struct Theme {
    pub paper: &'static str,
    pub ink: &'static str,
    pub muted: &'static str,
    pub grid: &'static str,
    pub wash: &'static str,
    pub accent: &'static str,
    pub tint: &'static str,
    pub highlight: &'static str,
    pub good: &'static str,
    pub bad: &'static str,
    /// From slow to full speed, each with a colour for text on it.
    shades: [(&'static str, &'static str); 6],
    /// By place in the registry. The four that Compare starts from are of Okabe and Ito's colour-blind-safe
    /// set, and most of the rest are Paul Tol's.
    series: [&'static str; 18],
    /// For a system's graphs: a fill on which the ink can be read, and a line.
    graphs: [(&'static str, &'static str); 6],
}

const DEEP: &str = "#0f1c2e";
const WHITE: &str = "#ffffff";

#[rustfmt::skip]
pub const LIGHT: Theme = Theme {
    paper: WHITE, ink: "#1b2430", muted: "#5a6575", grid: "#e3e7ed", wash: "#f4f6f9", accent: "#1d5fc2",
    tint: "#eaf1fc", highlight: "#f5a623", good: "#127a4b", bad: "#c2302a",
    shades: [("#cfe1f7", DEEP), ("#aecdf1", DEEP), ("#88b5e9", DEEP), ("#5f9ade", DEEP), ("#2f6fc4", WHITE), ("#1a4a94", WHITE)],
    series: ["#0072b2", "#d55e00", "#009e73", "#8c510a", "#e69f00", "#707070", "#56b4e9", "#999933", "#882255", "#332288", "#6a3d9a", "#cc79a7",
             "#7d8ca3", "#1b2430", "#556b1f", "#a50f15", "#8c7ae6", "#004d4d"],
    graphs: [("#9cc7f0", "#1d5fc2"), ("#8fd9c0", "#00795a"), ("#f6c583", "#a85a00"), ("#e8b3d3", "#9c3874"), ("#d9dc8c", "#6b6f00"), ("#c4bdf2", "#5546b8")],
};

#[rustfmt::skip]
pub const DARK: Theme = Theme {
    paper: "#1a1f27", ink: "#e6eaf0", muted: "#a0abba", grid: "#2f3743", wash: "#202630", accent: "#7db0f7",
    tint: "#212f45", highlight: "#f5b544", good: "#5fd39a", bad: "#ff8a80",
    shades: [("#27436b", WHITE), ("#2e5589", WHITE), ("#376aad", WHITE), ("#5b93db", DEEP), ("#86b4f0", DEEP), ("#b5d3fa", DEEP)],
    series: ["#4ba3e3", "#f0803c", "#2fc79b", "#a67c52", "#f0b73c", "#a6a6a6", "#9bd6f7", "#c2c25a", "#d45d94", "#9488e8", "#b366e8", "#e59cc4",
             "#f0e442", "#e6eaf0", "#8fd14f", "#e8384f", "#c9bfff", "#b2f0e0"],
    graphs: [("#2e5f9e", "#8dbcf9"), ("#1c6e58", "#5fd3ae"), ("#8a5718", "#f5b96b"), ("#843d68", "#ee9fce"), ("#62661c", "#d3d66f"), ("#54499e", "#b9b0f7")],
};

impl Theme {
    /// The fill of a bar, and the colour of its label.
    pub fn shade(&self, frequency: f64) -> (&'static str, &'static str) {
        self.shades[(((frequency - 0.4) * 10.0) as usize).min(self.shades.len() - 1)]
    }

    pub fn of_graph(&self, graph: usize) -> (&'static str, &'static str) {
        self.graphs[graph % self.graphs.len()]
    }

    pub fn of_algorithm(&self, id: &str) -> &'static str {
        registry::position(id).map_or(self.muted, |index| self.series[index % self.series.len()])
    }
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::study::compare::USUAL;

    /// Björn Ottosson's Oklab, in which distances are about as the eye sees them.
    fn oklab(colour: &str) -> [f64; 3] {
        let linear =
            |at: usize| match f64::from(u8::from_str_radix(&colour[at..at + 2], 16).unwrap())
                / 255.0
            {
                dark @ ..0.04045 => dark / 12.92,
                light => ((light + 0.055) / 1.055).powf(2.4),
            };
        let times = |matrix: [[f64; 3]; 3], by: [f64; 3]| {
            matrix.map(|row| (0..3).map(|k| row[k] * by[k]).sum::<f64>())
        };
        let cones = [
            [0.4122, 0.5363, 0.0514],
            [0.2119, 0.6807, 0.1074],
            [0.0883, 0.2817, 0.6300],
        ];
        let axes = [
            [0.2105, 0.7936, -0.0041],
            [1.9780, -2.4286, 0.4506],
            [0.0259, 0.7828, -0.8087],
        ];
        times(axes, times(cones, [1, 3, 5].map(linear)).map(f64::cbrt))
    }

    /// Any algorithm joins the usual few when it is chosen. About 0.02 is the least that can be seen.
    #[test]
    fn every_colour_is_far_from_those_of_the_usual_algorithms() {
        let mut near = Vec::new();
        for (theme, usual) in [&LIGHT, &DARK]
            .into_iter()
            .flat_map(|theme| USUAL.map(|usual| (theme, usual)))
        {
            for other in registry::ALGORITHMS
                .iter()
                .filter(|about| about.id != usual)
            {
                let [a, b] = [usual, other.id].map(|id| oklab(theme.of_algorithm(id)));
                let distance = (0..3).map(|k| (a[k] - b[k]).powi(2)).sum::<f64>().sqrt();
                if distance < 0.1 {
                    near.push((theme.paper, usual, other.id, distance));
                }
            }
        }
        assert_eq!(near, []);
    }
}
