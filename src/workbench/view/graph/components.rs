//! The view of the components: boxes in layers, with every arrow pointing right.

use super::Direction;
use super::canvas::{Canvas, Viewport};
use super::label::StyledText;
use super::plan::{ArrowFilter, Plan};
use super::region::stranger;
use crate::logic::Lit;
use crate::report::Tag;
use crate::workbench::picture::{Side, SolvedGraph, Status, counted, grouped};

/// A box is stretched to the width of its layer if it falls short by no more than this.
const MOST_STRETCH: usize = 8;

pub fn draw(solved: &SolvedGraph<'_>, focus: Lit, viewport: Viewport) -> Canvas {
    let Some(plan) = Plan::new(solved, focus, viewport) else { return Canvas::message(viewport, "") };
    let mut canvas = Canvas::new(viewport, heading(solved, &plan, focus, viewport), legend(solved, &plan, viewport));
    let spots = &plan.layout.slots;
    let mut left = 0;
    let mut lefts = Vec::new();
    for (layer, &width) in plan.widths.iter().enumerate() {
        lefts.push(left);
        left += width;
        if let Some(channel) = plan.channels.get(layer) {
            let pointers = channel.pointers();
            for (at @ (row, column), (joint, is_lit)) in channel.cells().0 {
                canvas.put(row, left + column, wire_tag(is_lit), pointers.get(&at).copied().unwrap_or(joint.glyph()));
            }
            left += channel.width();
        }
    }
    let width_of = |spot: usize| {
        let (own, layer) = (plan.listings.get(spot).map_or(0, |it| it.width()), plan.widths[spots[spot].layer]);
        if own > 0 && own + MOST_STRETCH >= layer { layer } else { own }
    };
    for (node, listing) in plan.listings.iter().enumerate() {
        let corner = (spots[node].top, lefts[spots[node].layer]);
        listing.draw(&mut canvas, corner, width_of(node), plan.excerpt.is_cut[node]);
    }
    // The lit arrows come last, so that they win the cells that they share.
    for is_lit in [false, true] {
        for route in plan.layout.routes.iter().filter(|route| plan.is_lit(route) == is_lit) {
            let Some((&end, passed)) = route.split_last() else { continue };
            for &spot in passed {
                let (layer, own) = (spots[spot].layer, width_of(spot));
                let line = "─".repeat(plan.widths[layer] - own);
                canvas.put(spots[spot].middle(), lefts[layer] + own, wire_tag(is_lit), &line);
            }
            canvas.put(spots[end].middle(), lefts[spots[end].layer] - 1, wire_tag(is_lit), "▶");
        }
    }
    canvas
}

/// Left and right go to the nearest box on that side, along an arrow if there is one. Up and down go through the
/// literals of a box, on to the next box in its layer, and from the last to a component that is left out.
pub fn walk(solved: &SolvedGraph<'_>, focus: Lit, direction: Direction, viewport: Viewport) -> Lit {
    let onward = if matches!(direction, Direction::Down | Direction::Right) { Side::After } else { Side::Before };
    let rank = solved.index.rank(focus).checked_add_signed(if onward == Side::After { 1 } else { -1 });
    let next = rank.and_then(|rank| solved.condensation.lits().get(rank)).filter(|_| direction.side().is_none());
    if let Some(&lit) = next.filter(|&&lit| solved.components.of(lit) == solved.components.of(focus)) {
        return lit;
    }
    let Some(Plan { excerpt, layout, centre, .. }) = Plan::new(solved, focus, viewport) else { return focus };
    let here = layout.slots[centre];
    let lies_that_way = |&node: &usize| {
        let there = layout.slots[node];
        match direction {
            Direction::Left => there.layer < here.layer,
            Direction::Right => there.layer > here.layer,
            Direction::Up => there.layer == here.layer && there.top < here.top,
            Direction::Down => there.layer == here.layer && there.top > here.top,
        }
    };
    let distance = |&node: &usize| {
        let is_joined = excerpt.arrows.contains(&(node.min(centre), node.max(centre)));
        let there = layout.slots[node];
        (!is_joined, there.layer.abs_diff(here.layer), there.middle().abs_diff(here.middle()))
    };
    let Some(node) = (0..excerpt.ids.len()).filter(lies_that_way).min_by_key(distance) else {
        let beyond = stranger(solved, focus, onward, &excerpt.ids).filter(|_| direction.side().is_none());
        return beyond.unwrap_or(focus);
    };
    let members = solved.condensation.members(excerpt.ids[node]);
    members[if direction == Direction::Up { members.len() - 1 } else { 0 }]
}

fn wire_tag(is_lit: bool) -> Tag {
    if is_lit { Tag::Strong } else { Tag::Faint }
}

fn heading(solved: &SolvedGraph<'_>, plan: &Plan, focus: Lit, viewport: Viewport) -> StyledText {
    let (drawn, all) = (plan.excerpt.ids.len(), solved.condensation.group_count());
    let total = viewport.say(Tag::Strong, &counted(all, "component"));
    let name = viewport.label().lit(solved, focus, viewport.name_cells());
    if drawn < all {
        let left_out = format!(", {} left out", grouped(all - drawn));
        total.put(Tag::Plain, &format!(": {drawn} around ")).join(name).put(Tag::Plain, &left_out)
    } else if plan.arrows == ArrowFilter::ThroughFocus {
        total.put(Tag::Plain, ", with only the paths through ").join(name)
    } else {
        total.put(Tag::Plain, if plan.excerpt.arrows.is_empty() { "" } else { ", each implying those it points to" })
    }
}

fn legend(solved: &SolvedGraph<'_>, plan: &Plan, viewport: Viewport) -> StyledText {
    let meanings = [
        (Status::True, " true"),
        (Status::False, " false"),
        (Status::Contradictory, " contradictory"),
        (Status::Unvalued, " no value"),
    ];
    let occurs =
        |status| plan.excerpt.ids.iter().any(|&id| solved.status(solved.condensation.members(id)[0]) == status);
    let present = meanings.into_iter().filter(|&(status, _)| occurs(status));
    let marks = present.map(|(status, text)| viewport.label().mark(status).put(Tag::Faint, text));
    let is_cut = plan.excerpt.is_cut.iter().flatten().any(|&is_cut| is_cut);
    let entries = marks.chain(is_cut.then(|| viewport.say(Tag::Faint, "⋮ more on that side")));
    entries.reduce(|legend, entry| legend.put(Tag::Plain, "   ").join(entry)).unwrap_or(viewport.label())
}
