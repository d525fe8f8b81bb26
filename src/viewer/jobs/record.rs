//! Reduces recorded data to a picture's pixels on the CPU, as figures do.

use crate::data::gather::Gather;
use crate::data::section::Section;
use crate::data::tile::Tile;
use crate::figure::density::Density;
use crate::figure::frame::Frame;
use crate::figure::level::{section_level, trace_level};
use crate::figure::style::{Drawing, Normalize};
use crate::viewer::picture::Picture;
use crate::viewer::rows::{Rows, Wiggles};
use crate::viewer::spares::Spares;
use crate::viewer::view::Framing;

pub fn paint(
    spares: &Spares,
    record: &Gather,
    framing: &Framing,
    reduction_slowness: f64,
) -> Picture {
    let section = Section { reduction_slowness, ..record.section.clone() };
    let (rows, pixels) = match framing.drawing {
        Drawing::Density => {
            (Rows::dense(framing.view, framing.height), density_pixels(record, &section, framing))
        }
        Drawing::Wiggle => {
            let Wiggles { rows, traces } = Wiggles::of(&section, framing);
            (rows, wiggle_pixels(record, &section, framing, &traces))
        }
    };

    let picture = Picture::new(spares, framing, rows);
    picture.upload(&spares.gpu, &pixels);
    picture
}

/// The section's frame, cut to the view.
fn frame_of_view(section: &Section, framing: &Framing) -> Frame {
    let view = framing.view;
    let mut frame = Frame::new(section);
    frame.time.from = view.time.from;
    frame.time.to = view.time.to;
    frame.distance.from = view.distance.from / frame.unit;
    frame.distance.to = view.distance.to / frame.unit;
    frame
}

fn density_pixels(record: &Gather, section: &Section, framing: &Framing) -> Vec<[f32; 2]> {
    let mut density = Density::new([framing.width, framing.height], framing.normalize);
    density.add(&frame_of_view(section, framing), section, &record.as_tile());
    density.resolve()
}

/// A row for each of these traces: the density picture, one pixel high, of its own strip.
fn wiggle_pixels(
    record: &Gather,
    section: &Section,
    framing: &Framing,
    traces: &[usize],
) -> Vec<[f32; 2]> {
    let levels: Vec<f32> =
        traces.iter().map(|&trace| trace_level(record.trace(trace).samples)).collect();
    let common_level =
        (framing.normalize == Normalize::Global).then(|| section_level(levels.iter().copied()));

    let mut frame = frame_of_view(section, framing);
    let mut pixels = Vec::with_capacity(traces.len() * framing.width);
    for (&trace, level) in traces.iter().zip(levels) {
        let [_, bottom, top] = frame.strip(trace);
        frame.distance.from = bottom;
        frame.distance.to = top;

        let tile = Tile { traces: trace..trace + 1, samples: record.trace(trace).samples };
        let mut density = Density::new([framing.width, 1], Normalize::Trace);
        density.add(&frame, section, &tile);

        let gain = common_level.map_or(1.0, |common| level / common);
        pixels.extend(density.resolve().into_iter().map(|pixel| pixel.map(|part| part * gain)));
    }
    pixels
}
