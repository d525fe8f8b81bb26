//! Long work reports how far it is, and stops when it is told to.

use crate::support::Desk;
use std::ops::ControlFlow;
use std::sync::mpsc;
use wavetrain::*;

/// `work` counts up to its total in several steps, and stops at the first if that cancels it.
#[track_caller]
fn assert_followed_and_cancelled(work: impl Fn(Progress) -> Result<()>) {
    let steps_under = |answer: ControlFlow<()>| {
        let (sender, steps) = mpsc::channel();
        let outcome = work(Progress::new(move |done, total| {
            sender.send((done, total)).unwrap();
            answer
        }));
        (outcome, steps.try_iter().collect::<Vec<_>>())
    };

    let (outcome, steps) = steps_under(ControlFlow::Break(()));
    assert_eq!(outcome.unwrap_err().kind(), ErrorKind::Cancelled);
    assert_eq!(steps.len(), 1);

    let cancelled = Progress::default();
    cancelled.cancel();
    assert_eq!(work(cancelled).unwrap_err().kind(), ErrorKind::Cancelled);

    let (outcome, steps) = steps_under(ControlFlow::Continue(()));
    outcome.unwrap();
    let (done, total) = steps[steps.len() - 1];
    assert!(steps.len() > 1 && steps.is_sorted_by(|a, b| a < b) && done == total, "{steps:?}");
}

/// More cells than one tile holds.
fn large_scene() -> Scene {
    Scene::load_with("benchmark", &[("receivers.distances.count", "1100")]).unwrap()
}

#[test]
fn a_render_and_its_files() {
    for backend in [Backend::Cpu, Backend::Gpu] {
        let desk = Desk::new();
        assert_followed_and_cancelled(|progress| {
            let renderer = Renderer::new(backend).progress(progress);
            let outcome = renderer.write(&large_scene(), &[desk.path("a.su")]);
            assert_eq!(desk.files().is_empty(), outcome.is_err());
            outcome.map(drop)
        });
    }
}

#[test]
fn reading_a_record() {
    let desk = Desk::new();
    let paths = [desk.path("a.su")];
    Renderer::default().write(&large_scene(), &paths).unwrap();
    let open = |progress| Record::open(&paths).unwrap().with_progress(progress);

    assert_followed_and_cancelled(|progress| open(progress).gather().map(drop));
    assert_followed_and_cancelled(|progress| open(progress).write(&[desk.path("b.su")]).map(drop));
    assert_followed_and_cancelled(|progress| {
        plot_record(&open(progress), &PlotOptions::default()).map(drop)
    });
}

#[test]
fn masw_and_inversion() {
    let spread = [("receivers.distances", "{first=10,last=56,count=24}")];
    let shots = [Scene::load_with("hammer", &spread).unwrap().render().unwrap()];
    assert_followed_and_cancelled(|progress| {
        let mut options = MaswOptions::default();
        options.progress = progress;
        masw(&shots, &options).map(drop)
    });

    let picks = masw(&shots, &MaswOptions::default()).unwrap().picks;
    let mut options = InversionOptions::default();
    options.layers = 2;
    assert_followed_and_cancelled(|progress| {
        invert_with_progress(&picks, &options, &progress).map(drop)
    });
}
