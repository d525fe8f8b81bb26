//! The figure of a scene's dispersion.

use super::lines::{Line, around_most, draw_lines, frequency_axis, mode_lines, plot};
use crate::base::numeric::linspace;
use crate::base::units::Units;
use crate::data::mode::Mode;
use crate::data::source::Source;
use crate::figure::axis::Axis;
use crate::figure::canvas::{Canvas, INK, Stroke};
use crate::figure::colour::{GREY, RED};
use crate::figure::panel::{Panel, grid};
use crate::medium::branch::Branch;
use std::f64::consts::TAU;
use std::sync::Arc;

/// What the diagnostic plots of Menke's (2021) note need.
pub struct Diagnostics<'a> {
    pub branches: &'a [Arc<dyn Branch>],
    pub source: &'a Source,
    /// Where ω₀(t) is shown, m.
    pub distance: f64,
    /// The data under a fitted curve: Hz and m/s.
    pub points: &'a [(f64, f64)],
}

/// c and U, d²k/dω², the source spectrum, and ω₀(t).
pub fn draw(
    title: &str,
    units: Units,
    modes: &[Mode],
    scene: &Diagnostics<'_>,
    size: [usize; 2],
) -> Canvas {
    let (mut canvas, scale, frequencies) =
        (Canvas::new(size), units.to_si(), frequency_axis(modes));
    let [first, second, third, fourth] = grid(&canvas, 2);
    canvas.title(first.left, title);

    let [phase, group] = [|mode: &Mode| mode.phase_velocity, |mode: &Mode| mode.group_velocity]
        .map(|v| mode_lines(modes, |mode| v(mode) / scale));
    let velocities =
        around_most(format!("Velocity ({})", units.velocity()), &[&phase[..], &group].concat());
    let panel = Panel::with_grid(&mut canvas, first, frequencies.clone(), velocities);
    let strokes = [
        Stroke::new(INK, 2.2),
        if phase.len() == 1 { Stroke::new(RED, 2.2) } else { Stroke::new(INK, 1.5).dashed() },
    ];
    draw_lines(&mut canvas, &panel, &phase, strokes[0]);
    draw_lines(&mut canvas, &panel, &group, strokes[1]);
    panel.dots(&mut canvas, scene.points.iter().map(|&(f, c)| (f, c / scale)), GREY);
    let mut key = vec![("phase, c".into(), strokes[0]), ("group, U".into(), strokes[1])];
    key.extend(scene.points.first().map(|_| ("data".into(), Stroke::new(GREY, 0.0))));
    panel.legend(&mut canvas, &key);
    panel.frame(&mut canvas);

    let along_branches =
        |point: &dyn Fn(f64, crate::medium::branch::Wavenumber) -> (f64, f64)| -> Vec<Line> {
            let line = |branch: &Arc<dyn Branch>| {
                let band = branch.band().overlap(scene.source.band)?;
                Some(
                    linspace(band.low, band.high, 600)
                        .map(|omega| point(omega, branch.wavenumber(omega)))
                        .collect(),
                )
            };
            scene
                .branches
                .iter()
                .filter(|branch| branch.heading() != Some(crate::medium::branch::Heading::Behind))
                .filter_map(line)
                .collect()
        };
    let curvatures = along_branches(&|omega, at| (omega / TAU, at.curvature * scale));
    let label = format!("d²k/dω² (s²/{})", units.length());
    plot(&mut canvas, second, (frequencies.clone(), around_most(label, &curvatures)), &curvatures);

    let amplitude = |f: f64| {
        if scene.source.band.contains(TAU * f) {
            scene.source.wavelet.amplitude(TAU * f)
        } else {
            0.0
        }
    };
    let spectrum: Line =
        linspace(frequencies.from, frequencies.to, 800).map(|f| (f, amplitude(f))).collect();
    let amplitudes =
        Axis::around("Source amplitude A(ω)", spectrum.iter().map(|point| point.1).chain([0.0]));
    plot(&mut canvas, third, (frequencies, amplitudes), &[spectrum]);

    let time_of =
        |at: crate::medium::branch::Wavenumber| scene.source.delay + scene.distance * at.slowness;
    let times = around_most(
        format!("Time at {} (s)", units.show_length(scene.distance)),
        &along_branches(&|omega, at| (omega, time_of(at))),
    );
    let roots = along_branches(&|omega, at| (time_of(at), omega));
    plot(
        &mut canvas,
        fourth,
        (times, Axis::around("ω₀ (rad/s)", roots.iter().flatten().map(|point| point.1))),
        &roots,
    );
    canvas
}
