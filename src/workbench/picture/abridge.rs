//! Chooses the steps of a long chain that there is room for.

use std::ops::Range;

/// A piece of a chain.
#[derive(Clone, Debug, PartialEq, Eq)]
pub enum Stretch {
    Step(usize),
    /// Two or more steps that are left out.
    Gap(Range<usize>),
}

impl Stretch {
    pub fn steps(&self) -> Range<usize> {
        match self {
            Self::Step(step) => *step..step + 1,
            Self::Gap(steps) => steps.clone(),
        }
    }
}

/// Covers `len` steps with at most `room` stretches, or three if that is more. The step `keep` is never in a gap,
/// and the two ends are the last to go.
pub fn abridge(len: usize, room: usize, keep: usize) -> Vec<Stretch> {
    let room = room.max(3);
    if len <= room {
        return (0..len).map(Stretch::Step).collect();
    }
    let (head, tail) = (room / 2, (room - 1) / 2);
    let kept = if keep < head || keep >= len - tail {
        [0..head, head..head, len - tail..len]
    } else {
        let ends = usize::from(room >= 5);
        let window = room - 2 - 2 * ends;
        let start = (keep - window / 2).min(len - ends - window);
        [0..ends, start..start + window, len - ends..len]
    };
    let (mut stretches, mut next) = (Vec::new(), 0);
    for run in kept {
        match run.start - next {
            0 => {}
            1 => stretches.push(Stretch::Step(next)),
            _ => stretches.push(Stretch::Gap(next..run.start)),
        }
        next = run.end;
        stretches.extend(run.map(Stretch::Step));
    }
    stretches
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn covers_every_step_within_the_room_and_keeps_the_one_asked_for() {
        for (len, room) in (1..25).flat_map(|len| (0..14).map(move |room| (len, room))) {
            for keep in 0..len {
                let stretches = abridge(len, room, keep);
                assert!(stretches.len() <= room.max(3) && stretches.contains(&Stretch::Step(keep)));
                assert!(stretches.iter().flat_map(Stretch::steps).eq(0..len));
            }
        }
    }
}
