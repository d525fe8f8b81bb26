//! Figures of dispersion curves.

use crate::base::numeric::{extent, linspace};
use crate::base::units::Units;
use crate::data::mode::Mode;
use crate::data::model::Model;
use crate::data::source::Source;
use crate::figure::axis::Axis;
use crate::figure::canvas::{Canvas, INK, Rect, Stroke};
use crate::figure::colour::{BLUE, GREY, RED, series};
use crate::figure::panel::{Panel, grid};
use crate::medium::branch::Branch;
use crate::medium::modes::Point;
use std::f64::consts::TAU;
use std::sync::Arc;

pub type Line = Vec<(f64, f64)>;
/// Breaks a line.
pub const GAP: (f64, f64) = (f64::NAN, f64::NAN);

/// A value against frequency, as a line for each mode. A line breaks where a fold renumbers modes.
pub fn mode_lines(modes: &[Mode], value: impl Fn(&Mode) -> f64) -> Vec<Line> {
    let line = |same: &[Mode]| {
        let mut sorted = same.to_vec();
        sorted.sort_by(|a, b| a.frequency.total_cmp(&b.frequency));
        let mut line = vec![(sorted[0].frequency, value(&sorted[0]))];
        for pair in sorted.windows(2) {
            let [a, b] = [pair[0], pair[1]].map(|mode| Point::of(&mode));
            let expected = (b.omega - a.omega)
                / pair[0].group_velocity.abs().min(pair[1].group_velocity.abs());
            let jumps = pair[0].group_velocity * pair[1].group_velocity < 0.0
                || (b.k - a.k).abs() > 3.0 * expected
                || (b.k - a.k) * pair[0].group_velocity < 0.0;
            line.extend(
                jumps.then_some(GAP).into_iter().chain([(pair[1].frequency, value(&pair[1]))]),
            );
        }
        line
    };
    modes.chunk_by(|a, b| (a.wave, a.number) == (b.wave, b.number)).map(line).collect()
}

/// An axis round all but the most extreme values of these lines, which may run to infinity.
fn around_most(label: String, lines: &[Line]) -> Axis {
    let mut values: Vec<f64> =
        lines.iter().flatten().map(|point| point.1).filter(|value| value.is_finite()).collect();
    values.sort_by(f64::total_cmp);
    let tenth = |tenths: usize| {
        values.get(values.len().saturating_sub(1) * tenths / 10).copied().unwrap_or(0.0)
    };
    let (low, high) = (tenth(1), tenth(9));
    let span = (high - low).max(0.1 * high.abs());
    Axis::around(label, values.iter().map(|value| value.clamp(low - 1.5 * span, high + 1.5 * span)))
}

/// One line is drawn in `only`, and several in a colour each.
fn draw_lines(canvas: &mut Canvas, panel: &Panel, lines: &[Line], only: Stroke) {
    for (index, line) in lines.iter().enumerate() {
        let stroke = if lines.len() == 1 { only } else { Stroke { colour: series(index), ..only } };
        match line[..] {
            [point] => panel.dots(canvas, [point], stroke.colour),
            _ => panel.line(canvas, line.iter().copied(), stroke),
        }
    }
}

pub fn plot(canvas: &mut Canvas, rect: Rect, (x, y): (Axis, Axis), lines: &[Line]) -> Panel {
    let panel = Panel::with_grid(canvas, rect, x, y);
    draw_lines(canvas, &panel, lines, Stroke::new(BLUE, 2.2));
    panel.frame(canvas);
    panel
}

fn frequency_axis(modes: &[Mode]) -> Axis {
    Axis::new("Frequency (Hz)", extent(modes.iter().map(|mode| mode.frequency)))
}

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
pub fn of_scene(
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

/// A property of the layers against depth, as a staircase down to `bottom`. All in `units`.
pub fn profile(
    model: &Model,
    units: Units,
    bottom: f64,
    value: impl Fn(&crate::data::layer::Layer) -> f64,
) -> Line {
    let steps = model.layers().iter().zip(model.tops()).flat_map(|(layer, top)| {
        let end = if layer.thickness > 0.0 {
            (top + layer.thickness) / units.to_si()
        } else {
            bottom.max(top / units.to_si())
        };
        [top / units.to_si(), end].map(|depth| (value(layer) / units.to_si(), depth))
    });
    steps.collect()
}

pub fn depth_axis(units: Units, bottom: f64) -> Axis {
    Axis::new(format!("Depth ({})", units.length()), (bottom, 0.0))
}

/// Draws vs and vp against depth.
pub fn model_panel(canvas: &mut Canvas, rect: Rect, model: &Model, units: Units, bottom: f64) {
    let lines = [
        profile(model, units, bottom, |layer| layer.vs),
        profile(model, units, bottom, |layer| layer.vp),
    ];
    let shown = lines
        .iter()
        .flat_map(|line| line.chunks(2).filter(|step| step[0].1 < bottom).map(|step| step[0].0));
    let velocities = Axis::around(format!("Velocity ({})", units.velocity()), shown.chain([0.0]));
    let (panel, strokes) = (
        Panel::with_grid(canvas, rect, velocities, depth_axis(units, bottom)),
        [Stroke::new(INK, 2.2), Stroke::new(GREY, 1.8)],
    );
    lines.into_iter().zip(strokes).for_each(|(line, stroke)| panel.line(canvas, line, stroke));
    panel.legend(canvas, &[("vs".into(), strokes[0]), ("vp".into(), strokes[1])]);
    panel.frame(canvas);
}

/// For a model with no source: c, U, ellipticity or skin depth, and the model itself.
pub fn of_model(title: &str, units: Units, modes: &[Mode], model: Option<&Model>) -> Canvas {
    let (mut canvas, scale) =
        (Canvas::new(crate::figure::style::Style::default().size), units.to_si());
    let frequencies = frequency_axis(modes).logarithmic_beyond(100.0);
    let [first, second, third, fourth] = grid(&canvas, 2);
    let wave = modes.first().map_or("no trapped".into(), |mode| mode.wave.to_string());
    canvas.title(first.left, &format!("{title}: {wave} modes"));
    let mut against_frequency = |rect: Rect, label: String, value: &dyn Fn(&Mode) -> f64| {
        let lines = mode_lines(modes, value);
        plot(&mut canvas, rect, (frequencies.clone(), around_most(label, &lines)), &lines);
    };
    against_frequency(first, format!("Phase velocity ({})", units.velocity()), &|mode| {
        mode.phase_velocity / scale
    });
    against_frequency(second, format!("Group velocity ({})", units.velocity()), &|mode| {
        mode.group_velocity / scale
    });
    match modes.iter().any(|mode| mode.ellipticity.is_some()) {
        true => against_frequency(third, "Ellipticity, H/V".into(), &|mode| {
            mode.ellipticity.filter(|ratio| ratio.abs() < 8.0).unwrap_or(f64::NAN)
        }),
        false => against_frequency(third, format!("Skin depth ({})", units.length()), &|mode| {
            mode.skin_depth.map_or(f64::NAN, |depth| depth / scale)
        }),
    }
    if let Some(model) = model {
        let bottom =
            model.tops().last().filter(|&top| top > 0.0).map_or(1.0, |top| 1.3 * top / scale);
        model_panel(&mut canvas, fourth, model, units, bottom);
    }
    canvas
}
