//! Fits as many components into a viewport as can be read, with their arrows.

use super::boxes::{Density, Listing};
use super::canvas::Viewport;
use super::region::{Excerpt, Region};
use super::wires::{Channel, Wire};
use crate::graph::ComponentId;
use crate::logic::Lit;
use crate::workbench::picture::{Layout, SolvedGraph, Spacing, layering};

/// Beyond these, lines can no longer be followed by eye. Seeing the whole graph is worth some more effort.
const MOST_CROSSINGS_IN_WHOLE: usize = 10;
const MOST_CROSSINGS_IN_PART: usize = 2;
const MOST_WIRES: usize = 40;
/// Laying out more arrows than this is not worth trying.
const MOST_ARROWS: usize = 100;
/// The width of a channel with a track or two.
const USUAL_CHANNEL: usize = 4;
/// A part of a graph has borders only in a viewport this high.
const ROOMY_ROWS: usize = 24;

/// Which arrows between the boxes are drawn.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum ArrowFilter {
    All,
    /// Those on a path to the focus or from it.
    ThroughFocus,
}

/// Where everything goes.
pub struct Plan {
    pub excerpt: Excerpt,
    pub listings: Vec<Listing>,
    /// Its routes are those of the arrows that are drawn.
    pub layout: Layout,
    pub arrows: ArrowFilter,
    /// The box with the focus.
    pub centre: usize,
    /// How wide each layer is.
    pub widths: Vec<usize>,
    /// What lies after each layer but the last.
    pub channels: Vec<Channel>,
}

impl Plan {
    /// The whole graph if it can be made to fit, or else the part around the focus, down to its box alone.
    pub fn new(solved: &SolvedGraph<'_>, focus: Lit, viewport: Viewport) -> Option<Self> {
        let mut region = Region::around(solved, focus);
        let everything = region.excerpt(region.len());
        let planner = |density, most_crossings| Planner {
            most_crossings,
            listings: everything
                .ids
                .iter()
                .map(|&id| (id, Listing::new(solved, id, focus, viewport, density)))
                .collect(),
            centre: solved.components.of(focus),
            viewport,
            density,
        };
        if region.len() == solved.condensation.group_count() {
            let planners = [Density::Roomy, Density::Tight].map(|density| planner(density, MOST_CROSSINGS_IN_WHOLE));
            let mut ways =
                [ArrowFilter::All, ArrowFilter::ThroughFocus].into_iter().flat_map(|it| planners.iter().zip([it; 2]));
            if let Some(plan) = ways.find_map(|(planner, arrows)| planner.fit(&everything, arrows)) {
                return Some(plan);
            }
        }
        let density = if viewport.body_rows() < ROOMY_ROWS { Density::Tight } else { Density::Roomy };
        let planner = planner(density, MOST_CROSSINGS_IN_PART);
        let within_width = planner.within_width(&everything);
        region.retain(|id| within_width.contains(&id));
        let (mut best, mut fits, mut fails) = (None, 0, region.len() + 1);
        while fails - fits > 1 {
            let count = (fits + fails) / 2;
            match planner.fit(&region.excerpt(count), ArrowFilter::All) {
                Some(plan) => (best, fits) = (Some(plan), count),
                None => fails = count,
            }
        }
        best
    }

    pub fn width(&self) -> usize {
        self.widths.iter().copied().chain(self.channels.iter().map(Channel::width)).sum()
    }

    /// Whether the arrow starts or ends at the focus.
    pub fn is_lit(&self, route: &[usize]) -> bool {
        route.first() == Some(&self.centre) || route.last() == Some(&self.centre)
    }

    /// Routes the wires that leave `layer`. If they cannot be told apart, moves the next layer down a little.
    fn connect(&mut self, layer: usize, pitch: usize) -> Option<Channel> {
        for _ in 0..3 {
            let spots = &self.layout.slots;
            let wire = |route: &Vec<usize>| {
                let hop = route.windows(2).find(|hop| spots[hop[0]].layer == layer)?;
                Some(Wire { from: spots[hop[0]].middle(), to: spots[hop[1]].middle(), is_lit: self.is_lit(route) })
            };
            let wires: Vec<Wire> = self.layout.routes.iter().filter_map(wire).collect();
            if wires.len() > MOST_WIRES {
                break;
            }
            if let Some(channel) = Channel::new(&wires, pitch) {
                return Some(channel);
            }
            self.layout.slots.iter_mut().filter(|spot| spot.layer > layer).for_each(|spot| spot.top += 1);
            let spare = self.layout.slots.iter().map(|spot| spot.top).min().unwrap_or(0);
            self.layout.slots.iter_mut().for_each(|spot| spot.top -= spare);
        }
        None
    }
}

struct Planner {
    /// In topological order.
    listings: Vec<(ComponentId, Listing)>,
    centre: ComponentId,
    viewport: Viewport,
    density: Density,
    most_crossings: usize,
}

impl Planner {
    /// The components of as many layers around the focus as are likely to fit side by side.
    fn within_width(&self, everything: &Excerpt) -> Vec<ComponentId> {
        let layer_of = layering(everything.ids.len(), &everything.arrows);
        let here = everything.ids.binary_search(&self.centre).map_or(0, |node| layer_of[node]);
        let mut layers: Vec<usize> = (0..everything.ids.len()).collect();
        layers.sort_by_key(|layer| layer.abs_diff(here));
        let (mut kept, mut used) = (Vec::new(), 0);
        for layer in layers {
            let boxes = self.listings.iter().zip(&layer_of).filter(|(_, of)| **of == layer).map(|(entry, _)| entry);
            used += boxes.clone().map(|(_, listing)| listing.width() + USUAL_CHANNEL).max().unwrap_or(0);
            if used > self.viewport.width + USUAL_CHANNEL {
                break;
            }
            kept.extend(boxes.map(|(id, _)| id));
        }
        kept
    }

    /// A plan for the excerpt, if it fits. One box always does: the canvas cuts it to size.
    fn fit(&self, excerpt: &Excerpt, arrows: ArrowFilter) -> Option<Plan> {
        let gaps: &[usize] = if self.density == Density::Roomy { &[0] } else { &[1, 0] };
        gaps.iter().find_map(|&gap| self.fit_spaced(excerpt, arrows, gap))
    }

    fn fit_spaced(&self, excerpt: &Excerpt, arrows: ArrowFilter, gap: usize) -> Option<Plan> {
        if excerpt.arrows.len() > MOST_ARROWS {
            return None;
        }
        let excerpt = excerpt.clone();
        let chosen = self.listings.iter().filter(|(id, _)| excerpt.ids.binary_search(id).is_ok());
        let listings: Vec<Listing> = chosen.map(|(_, listing)| listing.clone()).collect();
        let heights: Vec<usize> = listings.iter().map(Listing::height).collect();
        let room = self.viewport.body_rows();
        let layout = Layout::new(&heights, &excerpt.arrows, Spacing { gap, lane: 1, room });
        let widest = |layer: &Vec<usize>| layer.iter().filter_map(|&spot| listings.get(spot)).map(Listing::width).max();
        let widths: Vec<usize> = layout.layers.iter().map(|layer| widest(layer).unwrap_or(0)).collect();
        let centre = excerpt.ids.binary_search(&self.centre).ok()?;
        let mut plan = Plan { excerpt, listings, layout, arrows, centre, widths, channels: Vec::new() };

        if arrows == ArrowFilter::ThroughFocus {
            let mut is_through = plan.excerpt.paths_through(centre).into_iter();
            plan.layout.routes.retain(|_| is_through.next() == Some(true));
        }
        let fits =
            |plan: &Plan| heights.len() == 1 || plan.width() <= self.viewport.width && plan.layout.height() <= room;
        let mut crossings = 0;
        for layer in 1..plan.widths.len() {
            if !fits(&plan) {
                return None;
            }
            let channel = plan.connect(layer - 1, if self.density == Density::Roomy { 2 } else { 1 })?;
            crossings += channel.crossings();
            plan.channels.push(channel);
        }
        (fits(&plan) && crossings <= self.most_crossings).then_some(plan)
    }
}
