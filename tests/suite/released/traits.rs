//! The traits of every exported type, and the variants of every enum.

use std::collections::HashSet;
use std::fmt::{Debug, Display};
use std::hash::Hash;
use std::panic::{RefUnwindSafe, UnwindSafe};
use wavetrain::{
    Backend, BodyWave, CurvePoint, DispersionImage, Error, ErrorKind, FreeSurface, Gather,
    Incidence, Inversion, InversionOptions, Layer, MaswOptions, Mode, ModeSearch, ModeShape, Model,
    Motion, ParticleMotion, Renderer, Report, Scene, SceneBuilder, Sensitivity, Solver, Trace,
    Transform, Units, VelocityKind, WaveType,
};

/// Compiles only if each type has the bounds.
macro_rules! implement {
    ([$($bounds:tt)+]: $($type:ty),+) => {
        const _: () = {
            const fn check<T: $($bounds)+>() {}
            $(check::<$type>();)+
        };
    };
}

implement!([Clone + Debug + Send + Sync + Unpin + UnwindSafe + RefUnwindSafe]:
    Backend, BodyWave, CurvePoint, DispersionImage, Error, ErrorKind, FreeSurface, Gather,
    Incidence, Inversion, InversionOptions, Layer, MaswOptions, Mode, ModeSearch, Model, Motion,
    ParticleMotion<'_>, Renderer, Report, Scene, SceneBuilder, Sensitivity, Solver, Trace<'_>,
    Transform, Units, VelocityKind, WaveType);
implement!([Send + Sync + Unpin]: ModeShape);
implement!([Copy]: ParticleMotion<'_>, Trace<'_>);
implement!([PartialEq]: Model);
implement!([Copy + PartialEq]:
    CurvePoint, FreeSurface, InversionOptions, Layer, Mode, Motion, Sensitivity);
implement!([Copy + Eq]:
    Backend, BodyWave, ErrorKind, ModeSearch, Solver, Transform, Units, VelocityKind, WaveType);
implement!([Default]:
    Backend, CurvePoint, InversionOptions, MaswOptions, Mode, ModeSearch, Motion, Renderer,
    Sensitivity, Solver, Transform, Units, VelocityKind, WaveType);
implement!([Ord]: VelocityKind, WaveType);
implement!([Hash + Display]: WaveType);
implement!([std::error::Error + Display + From<std::io::Error> + 'static]: Error);

#[test]
fn closed_enums_match_without_a_wildcard() {
    let waves = [BodyWave::P, BodyWave::Sv].map(|wave| match wave {
        BodyWave::P => 0,
        BodyWave::Sv => 1,
    });
    let units = [Units::Metres, Units::Kilometres].map(|units| match units {
        Units::Metres => 0,
        Units::Kilometres => 1,
    });
    let kinds = [VelocityKind::Phase, VelocityKind::Group].map(|kind| match kind {
        VelocityKind::Phase => 0,
        VelocityKind::Group => 1,
    });
    assert_eq!(waves, [BodyWave::P as u8, BodyWave::Sv as u8]);
    assert_eq!(units, [Units::Metres as u8, Units::Kilometres as u8]);
    assert_eq!(kinds, [VelocityKind::Phase as u8, VelocityKind::Group as u8]);
    assert!(VelocityKind::Phase < VelocityKind::Group);
}

#[test]
fn open_enums_keep_their_variants_names_and_order() {
    let backends = [Backend::Auto, Backend::Gpu, Backend::Cpu, Backend::Reference];
    let names: [&'static str; 4] = backends.map(Backend::name);
    assert_eq!(names, ["auto", "gpu", "cpu", "reference"]);
    assert_eq!(backends.map(|backend| backend as u8), [0, 1, 2, 3]);

    let waves = [
        WaveType::Rayleigh,
        WaveType::Love,
        WaveType::Symmetric,
        WaveType::Antisymmetric,
        WaveType::Stoneley,
        WaveType::Scholte,
        WaveType::Tube,
    ];
    let names = waves.map(|wave| wave.to_string()).join(" ");
    assert_eq!(names, "rayleigh love symmetric antisymmetric stoneley scholte tube");
    assert_eq!(waves.map(|wave| wave as u8), [0, 1, 2, 3, 4, 5, 6]);
    assert!(waves.is_sorted());
    assert_eq!(HashSet::from(waves).len(), waves.len());

    let transforms = [Transform::PhaseShift, Transform::Fk, Transform::Sasw];
    assert_eq!(transforms.map(|transform| transform as u8), [0, 1, 2]);
    assert_eq!([Solver::Exact, Solver::Ritz].map(|solver| solver as u8), [0, 1]);
    let kinds = [ErrorKind::Input, ErrorKind::Output, ErrorKind::Device];
    assert_eq!(kinds.map(|kind| kind as u8), [0, 1, 2]);
}

#[test]
fn defaults_hold() {
    assert_eq!(Backend::default(), Backend::Auto);
    assert_eq!(Solver::default(), Solver::Exact);
    assert_eq!(Transform::default(), Transform::PhaseShift);
    assert_eq!(Units::default(), Units::Metres);
    assert_eq!(VelocityKind::default(), VelocityKind::Phase);
    assert_eq!(WaveType::default(), WaveType::Rayleigh);
    assert_eq!(CurvePoint::default(), CurvePoint::new(0.0, 0.0));
    assert_eq!(ModeSearch::default(), ModeSearch::new(WaveType::Rayleigh));
    assert_eq!(Mode::default().phase_velocity, 0.0);
    assert_eq!(Motion::default().horizontal, 0.0);
    assert_eq!(Sensitivity::default().vs, 0.0);
}
