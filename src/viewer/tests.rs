//! What the window computes on the CPU, against what `render` gives. No display is needed.

use super::jobs::accuracy::Probe;
use super::jobs::inspect::{Focus, Inspector, Question, inspect};
use super::jobs::raster::{Draft, Raster};
use super::jobs::worker::{Wake, Worker};
use super::jobs::{image, modes};
use super::model::{Handle, moved, with_scaled_q};
use super::prepared::{Prepared, Showing};
use super::rows::Rows;
use super::session::Session;
use super::view::{Cursor, Span, View};
use crate::base::backend::{Backend, Device};
use crate::base::error::ErrorKind;
use crate::base::progress::Progress;
use crate::scene::Scene;
use crate::scene::render::Renderer;
use crate::synth::method::Method;
use std::sync::Arc;
use std::sync::mpsc::channel;

/// Two meshes are each good to about a thousandth.
const MESH_ERROR: f64 = 4e-3;
const FEW_TRACES: (&str, &str) = ("receivers.distances.count", "7");

fn scene(name: &str, changes: &[(&str, &str)]) -> Scene {
    Scene::load_with(name, changes).unwrap()
}

fn rendered(scene: &Scene) -> Vec<f32> {
    let (gather, _) = Renderer::new(Backend::Cpu).render(scene).unwrap();
    gather.samples().to_vec()
}

/// The view whose columns are the scene's samples, if it has as many.
fn view_of(scene: &Scene) -> View {
    let from = scene.geometry.start - 0.5 * scene.geometry.dt;
    let time = Span { from, to: from + scene.geometry.samples as f64 * scene.geometry.dt };
    View { time, ..View::of(&scene.section()) }
}

fn prepared(scene: &Scene, showing: Showing) -> Prepared {
    Prepared::new(scene.clone(), showing, view_of(scene), &Progress::default()).unwrap()
}

fn receivers(scene: &Scene) -> Vec<f64> {
    (0..scene.geometry.traces()).map(|trace| scene.geometry.distances.get(trace)).collect()
}

fn painted(prepared: &Prepared, view: View, rows: &Rows, width: usize) -> Raster {
    let draft = Draft::new(prepared, view, rows, width);
    draft.paint(prepared, &Device::cpu(), &Progress::default()).unwrap()
}

/// The scene's own traces as wiggles, a pixel to a sample, and taken back to SI.
fn wiggles(scene: &Scene, showing: Showing) -> (Vec<f32>, Vec<f32>) {
    let rows = Rows { distances: receivers(scene).into_iter().rev().collect(), swing: Some(1.0) };
    let width = scene.geometry.samples;
    let prepared = prepared(scene, showing);
    let Raster { pixels, mut levels } = painted(&prepared, view_of(scene), &rows, width);
    levels.iter_mut().for_each(|level| *level *= prepared.scale() as f32);
    let rows = pixels.chunks(width).zip(&levels).rev();
    let values = rows.flat_map(|(row, level)| row.iter().map(move |[signed, _]| signed * level));
    (values.collect(), levels)
}

/// Each trace's greatest and RMS errors must be under `limit`, against the same of `scale`.
#[track_caller]
fn assert_alike(found: &[f32], truth: &[f32], scale: &[f32], samples: usize, limit: f64) {
    assert_eq!(found.len(), truth.len());
    let sizes = |values: &[f32]| {
        let sizes = values.iter().map(|&value| f64::from(value).abs());
        [sizes.clone().fold(0.0, f64::max), sizes.map(|size| size * size).sum::<f64>().sqrt()]
    };
    let errors: Vec<f32> = found.iter().zip(truth).map(|(found, truth)| found - truth).collect();
    for (errors, scale) in errors.chunks(samples).zip(scale.chunks(samples)) {
        for (error, size) in sizes(errors).into_iter().zip(sizes(scale)) {
            assert!(error < limit * size, "off by {}", error / size);
        }
    }
}

#[test]
fn the_pixels_of_the_cpu_are_the_samples_of_a_render() {
    let pressure =
        [("method", "auto"), ("receivers.quantity", "pressure"), ("receivers.depth", "4")];
    let cases: [(&str, &[(&str, &str)]); 9] = [
        ("hammer", &[]),
        ("benchmark", &[("method", "airy")]),
        ("refraction", &[]),
        ("refraction", &[("time.reduction_velocity", "1500"), ("time.start", "-0.05")]),
        ("pavement", &[]),
        ("ice", &[]),
        ("ice", &pressure),
        ("local", &[("receivers.component", "n")]),
        ("hammer", &[("receivers.quantity", "strain_rate"), ("receivers.gauge_length", "2")]),
    ];
    for (name, changes) in cases {
        let scene = scene(name, &[changes, &[FEW_TRACES]].concat());
        let truth = rendered(&scene);
        let (shown, _) = wiggles(&scene, Showing::Section);
        assert_alike(&shown, &truth, &truth, scene.geometry.samples, MESH_ERROR);
    }
}

#[test]
fn the_difference_is_one_render_less_the_other_on_the_levels_of_complete() {
    let by = |method| scene("hammer", &[FEW_TRACES, ("method", method)]);
    let whole = rendered(&by("complete"));
    let rest: Vec<f32> = whole.iter().zip(rendered(&by("exact"))).map(|(a, b)| a - b).collect();
    let (_, whole_levels) = wiggles(&by("complete"), Showing::Section);

    for method in ["brune", "complete"] {
        let (shown, levels) = wiggles(&by(method), Showing::Difference);
        assert_alike(&shown, &rest, &whole, by(method).geometry.samples, MESH_ERROR);
        assert_eq!(levels, whole_levels);
    }
}

#[test]
fn waves_that_are_too_short_for_the_rows_draw_as_an_envelope() {
    /// Of the energy. Rows that each took one trace would show all of it as stripes.
    const MOST_SIGNED: f32 = 0.05;

    // Rayleigh waves 3.7 m long on a half-space, in rows that are one or eight of them apart.
    let changes = [
        ("method", "complete"),
        ("medium.layers", "[[0, 400, 200, 1800]]"),
        ("source.frequency", "50"),
    ];
    let scene = scene("hammer", &changes);
    let prepared = prepared(&scene, Showing::Section);
    for rows in [52, 7] {
        let view = view_of(&scene);
        let Raster { pixels, .. } = painted(&prepared, view, &Rows::dense(view, rows), 600);
        let signed: f32 = pixels.iter().map(|[signed, _]| signed * signed).sum();
        let envelope: f32 = pixels.iter().map(|[_, envelope]| 0.5 * envelope * envelope).sum();
        assert!(signed < MOST_SIGNED * envelope, "{rows} rows: {signed} and {envelope}");
    }
}

fn probe(scene: &Scene) -> Probe {
    let prepared = prepared(scene, Showing::Section).into();
    Probe { serial: 0, prepared, view: view_of(scene), distances: receivers(scene) }
}

#[test]
fn what_the_modes_omit_in_view_is_what_a_render_reports() {
    let scene = scene("hammer", &[]);
    let (_, report) = Renderer::new(Backend::Cpu).render(&scene).unwrap();
    let omitted = probe(&scene).accuracy(&Progress::default()).omitted.unwrap();
    assert!((omitted - report.omitted.unwrap()).abs() < MESH_ERROR, "{omitted}");
}

#[test]
fn a_mesh_is_refined_only_while_its_error_is_over_the_goal() {
    let progress = Progress::default();
    let with_tolerance = |tolerance| scene("local", &[FEW_TRACES, ("tolerance", tolerance)]);
    let loose = probe(&with_tolerance("0.1"));
    let error = loose.accuracy(&progress).misfit.unwrap();
    assert!(error > 0.0 && loose.refined(error, &progress).is_none(), "{error}");

    let strict = with_tolerance("1e-5");
    let fine = probe(&strict).refined(error, &progress).unwrap();
    let shown = fine.evaluate(&strict.geometry, &progress).unwrap().shown;
    let truth = rendered(&strict);
    assert_alike(&shown, &truth, &truth, strict.geometry.samples, 0.5 * error);
}

#[test]
fn the_panels_have_modes_beside_the_complete_wavefield_and_a_snapshot_without_them() {
    let progress = Progress::default();
    let hammer = prepared(&scene("hammer", &[("method", "complete")]), Showing::Section);
    assert!(modes::find(&hammer, &progress).unwrap().waves.len() > 1);

    let ice = scene("ice", &[]);
    let prepared = Arc::new(prepared(&ice, Showing::Section));
    assert!(modes::find(&prepared, &progress).unwrap().waves.len() > 1);
    let view = view_of(&ice);
    image::of_scene(&prepared, view).unwrap();

    let focus = Focus { view, cursor: Cursor { time: 0.3, distance: 50.0 }, instant: Some(0.3) };
    let question = Question { prepared, modes: None, focus };
    let snapshot = inspect(&question, &Inspector::default()).unwrap().snapshot;
    let (distances, shown): (Vec<f64>, Vec<f32>) =
        snapshot.into_iter().map(|(x, value)| (x, value as f32)).unzip();
    let at_instant = ice.with(&[("receivers.distances", &format!("{distances:?}"))]).unwrap();
    let truth: Vec<f32> =
        rendered(&at_instant).chunks(ice.geometry.samples).map(|trace| trace[300]).collect();
    assert_alike(&shown, &truth, &truth, truth.len(), MESH_ERROR);
}

#[test]
fn a_choice_that_cannot_serve_says_why_and_changes_nothing() {
    type Choose = fn(&mut Session);
    let cases: [(&str, Choose, &str); 4] = [
        ("dense", |session| session.choose_method(Method::Complete), "layers"),
        ("dense", Session::toggle_difference, "layers"),
        ("ice", |session| session.choose_method(Method::Exact), "does not give strain rate"),
        ("ice", Session::toggle_difference, "does not give strain rate"),
    ];
    for (name, choose, reason) in cases {
        let on_a_fibre = [("receivers.quantity", "strain_rate"), ("receivers.component", "")];
        let changes: &[_] = if name == "ice" { &on_a_fibre } else { &[] };
        let mut session = Session::new(scene(name, changes), None, false);
        choose(&mut session);
        assert!(session.answers.notice.as_ref().unwrap().contains(reason));
        assert_eq!((session.revision(), session.showing()), (0, Showing::Section));
    }
}

#[test]
fn editing_ice_leaves_the_water_under_it_as_it_was() {
    let mut session = Session::new(scene("ice", &[]), None, false);
    let model = session.scene().medium.layers().unwrap().model.clone();
    let thicker = moved(&model, Handle::Interface(0), 0.0, 0.5).unwrap();
    session.set_layers(&with_scaled_q(&thicker, 0.5));

    let edited = Scene::from_document((**session.document()).clone()).unwrap();
    let layers = edited.medium.layers().unwrap().model.layers();
    assert_eq!((layers[0].thickness, layers[0].qs), (0.5, 25.0));
    assert_eq!(layers[1], model.layers()[1]);
}

#[test]
fn a_table_too_large_for_the_window_is_refused() {
    let scene = scene("refraction", &[("time.samples", "28000")]);
    let view = view_of(&scene);
    let error = Prepared::new(scene, Showing::Section, view, &Progress::default()).err().unwrap();
    assert!(error.to_string().contains("the window's limit is 400 MB"), "{error}");
}

#[test]
fn a_newer_request_cancels_a_table() {
    let (began, beginning) = channel();
    let wake: Wake = Arc::new(|| ());
    let worker = Worker::spawn(&wake, move |samples: &'static str, desk| {
        let scene = scene("refraction", &[("time.samples", samples)]);
        desk.post(desk.until_superseded(|progress| {
            began.send(()).unwrap();
            // The first table is begun again and again, so that only cancelling can end it.
            loop {
                Prepared::new(scene.clone(), Showing::Section, view_of(&scene), progress)?;
                if samples == "100" {
                    return crate::base::error::Result::Ok(());
                }
            }
        }));
    });
    worker.request("4000");
    beginning.recv().unwrap();
    worker.request("100");
    assert_eq!(worker.wait_for_answer().unwrap().unwrap_err().kind(), ErrorKind::Cancelled);
    worker.wait_for_answer().unwrap().unwrap();
}
