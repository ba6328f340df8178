//! A plot in a card, with a readout on hover and points that can be chosen by pointer or keys.

use super::canvas::{Canvas, show_tip};
use super::card::Card;
use super::gesture::Gesture;
use super::save_menu::{Exports, Readiness};
use crate::chart::graph::distance;
use crate::chart::plot::{Datum, Drawing, Plot, Style};

use crate::chart::pictures;
use crate::format::export::table::Table;
use crate::model::numeric::least_by;
use crate::model::options::Options;
use crate::model::project::Point;
use crate::ui::hooks::look::{use_look, use_size};
use crate::ui::same::Same;
use std::rc::Rc;
use yew::prelude::*;

const REACH: f64 = 22.0;

#[derive(Properties, PartialEq)]
pub struct PlotCardProps {
    pub title: AttrValue,
    pub plot: Same<Plot>,
    pub table: Callback<(), Table>,
    #[prop_or_default]
    pub tools: Html,
    #[prop_or_default]
    pub readiness: Readiness,
    /// Given the request behind a chosen point.
    #[prop_or_default]
    pub on_pick: Callback<Options>,
}

#[derive(Clone)]
struct Drawn {
    plot: Same<Plot>,
    drawing: Rc<Drawing>,
}

impl Drawn {
    fn datum(&self, spot: usize) -> Option<&Datum> {
        let &(_, series, point) = self.drawing.spots.get(spot)?;
        self.plot.series[series].points[point].as_ref()
    }

    /// A named point wins over the cloud that it sits in.
    fn nearest(&self, at: Point) -> Option<usize> {
        let gap = |spot: usize| {
            let (place, series, _) = self.drawing.spots[spot];
            distance(place, at)
                + if self.plot.series[series].style == Style::Cloud {
                    5.0
                } else {
                    0.0
                }
        };
        least_by(0..self.drawing.spots.len(), gap).filter(|&spot| gap(spot) <= REACH)
    }
}

#[component]
pub fn PlotCard(props: &PlotCardProps) -> Html {
    let (node, look, cursor) = (use_node_ref(), use_look(), use_mut_ref(|| None::<usize>));
    let size = use_size(node.clone());
    let drawing = use_memo((props.plot.clone(), size, look), |(plot, size, look)| {
        size.map(|size| plot.draw(size, look.theme()))
            .unwrap_or_default()
    });
    let drawn = Drawn {
        plot: props.plot.clone(),
        drawing,
    };
    let pick = {
        let (drawn, on_pick) = (drawn.clone(), props.on_pick.clone());
        move |spot: Option<usize>| {
            spot.and_then(|spot| drawn.datum(spot)?.source.clone())
                .into_iter()
                .for_each(|source| on_pick.emit(source))
        }
    };
    let on_gesture = {
        let (drawn, pick) = (drawn.clone(), pick.clone());
        move |gesture| {
            if let Gesture::Tap { at, .. } = gesture {
                pick(drawn.nearest(at));
            }
        }
    };
    let on_key = {
        let (drawn, node) = (drawn.clone(), node.clone());
        move |event: KeyboardEvent| {
            let (count, current) = (drawn.drawing.spots.len().max(1), *cursor.borrow());
            let spot = match event.key().as_str() {
                "ArrowRight" => current.map_or(0, |spot| spot + 1) % count,
                "ArrowLeft" => (current.unwrap_or(0) + count - 1) % count,
                "Enter" => return pick(current),
                _ => return,
            };
            event.prevent_default();
            cursor.replace(Some(spot));
            let at = drawn
                .drawing
                .spots
                .get(spot)
                .map(|spot| spot.0)
                .unwrap_or_default();
            show_tip(
                &node,
                at,
                look.zoom,
                drawn.datum(spot).map(|datum| datum.tip.clone()),
            );
        }
    };
    let (svg, plot) = (drawn.drawing.svg.clone(), props.plot.clone());
    let unmarked = props.plot.clone();
    let exports = Exports {
        unmarked_picture: plot
            .is_marked()
            .then(|| Callback::from(move |width| pictures::plot(&unmarked.unmarked(), width))),
        readiness: props.readiness,
        picture: Callback::from(move |width| pictures::plot(&plot, width)),
        table: props.table.clone(),
    };
    let describe = move |at| Some(drawn.datum(drawn.nearest(at)?)?.tip.clone());
    html! {
        <Card title={&props.title} class="plot" tools={props.tools.clone()} {exports}>
            <Canvas {node} {svg} {on_gesture} {on_key} {describe}
                label={format!("{}. Left and right go through the points; Enter chooses one.", props.title)} />
        </Card>
    }
}
