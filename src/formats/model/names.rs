//! What the headings of a model's columns mean.

use crate::formats::table::{Column, Meaning, Names, Vocabulary, expanded, in_english};
use crate::formats::text::Dimension::{Density, Length, Ratio, Velocity};
use crate::formats::text::Heading;

pub const VOCABULARY: Vocabulary = Vocabulary {
    kind: "a model",
    names: "thickness, depth, radius, vp, vs, vp/vs, poisson, density, qp, qs, qkappa, damping",
    is_plain: |heading| interpret(0, heading).is_some_and(|column| column.is_plain()),
};

#[derive(Clone, Copy, Debug, PartialEq)]
pub enum Role {
    Thickness,
    Top,
    Bottom,
    /// Of a layer's top, or of a node.
    Depth,
    Radius,
    Vp,
    Vs,
    /// Vp/Vs or Vs/Vp.
    VelocityRatio,
    Poisson,
    Density,
    UnitWeight,
    /// Q, or 1/Q.
    Quality(Loss),
    Damping(Loss),
    /// MASWavesPy's, which only says whether a row gives vp or Poisson's ratio.
    Saturation,
}

/// What is attenuated.
#[derive(Clone, Copy, Debug, PartialEq)]
pub enum Loss {
    P,
    S,
    /// The bulk modulus.
    Kappa,
    /// The shear modulus, which is the same as S.
    Mu,
    /// `Qa`, which is P beside `Qb`, and the bulk modulus beside `Qu`.
    A,
    Unsaid,
}

/// Symbols of two words. μ has become u by now.
const SYMBOLS: &[(&str, &str)] = &[
    ("q p", "qp qalpha qα"),
    ("q s", "qs qb qbeta qβ qshear"),
    ("q a", "qa"),
    ("q kappa", "qk qkappa qκ qbulk"),
    ("q mu", "qu qm qmu"),
    ("inverse q", "invq qinv"),
    ("inverse q p", "invqp qpinv"),
    ("inverse q s", "invqs qsinv"),
    ("damping p", "dp"),
    ("damping s", "ds"),
    ("vp vs", "vpvs"),
    ("vp", "velp"),
    ("vs", "vels"),
];
/// Words that any heading may have. `l` is French.
const NEUTRAL: Names = &["layer", "soil", "wave", "model", "initial", "final", "best", "l"];
/// A heading with one of these is of some other quantity, whatever else it says.
const OTHERS: Names = &["modulus", "moduli", "modul", "strength", "std", "gradient", "vs30"];

const P: Names = &["p", "compressional", "alpha", "α"];
const S: Names = &["s", "shear", "beta", "β", "b"];
const VELOCITY: Names = &["velocity", "v", "c", "wave"];
/// Of an anisotropic model, those of vertical motion stand for all.
const VP: Names = &["vp", "vpv", "cp", "alpha", "α"];
const VS: Names = &["vs", "vsv", "cs", "beta", "β"];
const OF_VP: Names = &["velocity", "p", "compressional"];
const OF_VS: Names = &["velocity", "s", "shear"];
const OF_DEPTH: Names = &["depth", "z", "bgl", "bgs"];
const OF_DENSITY: Names = &["mass", "bulk", "total", "wet", "specific"];
const Q: Names = &["q"];
pub const OF_INVERSE: Names = &["1", "100", "1000", "inv", "inverse"];
const OF_Q: Names = &["factor", "1", "100", "1000", "inv", "inverse"];
const DAMPING: Names = &["damping"];
const OF_DAMPING: Names = &["ratio", "factor", "coefficient", "material", "d", "h"];

const MEANINGS: &[Meaning<Role>] = &[
    Meaning::new(Role::Thickness, Length, &[&["thickness", "h", "dz"]]),
    Meaning::new(Role::Top, Length, &[&["top", "ztop"]]).with(OF_DEPTH),
    Meaning::new(Role::Bottom, Length, &[&["bottom", "zbot", "zbottom", "to"]]).with(OF_DEPTH),
    Meaning::new(Role::Depth, Length, &[&["depth", "z"]]).with(OF_DEPTH),
    Meaning::new(Role::Radius, Length, &[&["radius", "r"]]),
    Meaning::unitless(Role::VelocityRatio, &[&["vp"], &["vs"]]).with(&["ratio"]),
    Meaning::new(Role::Vp, Velocity, &[VP]).with(OF_VP),
    Meaning::new(Role::Vs, Velocity, &[VS]).with(OF_VS),
    Meaning::new(Role::Vp, Velocity, &[P, VELOCITY]),
    Meaning::new(Role::Vs, Velocity, &[S, VELOCITY]),
    Meaning::new(Role::Vs, Velocity, &[&["shear"]]),
    Meaning::new(Role::Poisson, Ratio, &[&["poisson"]]).with(&["s", "ratio", "coefficient"]),
    Meaning::new(Role::Density, Density, &[&["density"]]).with(OF_DENSITY),
    Meaning::new(Role::Density, Density, &[&["mass"], &["specific"]]),
    Meaning::new(Role::UnitWeight, Density, &[&["weight"]]).with(OF_DENSITY),
    Meaning::new(Role::UnitWeight, Density, &[&["gamma", "γ"]]).with_unit(),
    Meaning::new(Role::Quality(Loss::Unsaid), Ratio, &[Q]).with(OF_Q),
    Meaning::new(Role::Quality(Loss::P), Ratio, &[Q, P]).with(OF_Q),
    Meaning::new(Role::Quality(Loss::S), Ratio, &[Q, S]).with(OF_Q),
    Meaning::new(Role::Quality(Loss::A), Ratio, &[Q, &["a"]]).with(OF_Q),
    Meaning::new(Role::Quality(Loss::Kappa), Ratio, &[Q, &["kappa", "κ", "k", "bulk"]]).with(OF_Q),
    Meaning::new(Role::Quality(Loss::Mu), Ratio, &[Q, &["mu", "u"]]).with(OF_Q),
    Meaning::new(Role::Damping(Loss::Unsaid), Ratio, &[DAMPING]).with(OF_DAMPING),
    Meaning::new(Role::Damping(Loss::P), Ratio, &[DAMPING, P]).with(OF_DAMPING),
    Meaning::new(Role::Damping(Loss::S), Ratio, &[DAMPING, S]).with(OF_DAMPING),
    Meaning::new(Role::Damping(Loss::Unsaid), Ratio, &[&["d", "h"]]).with_unit(),
    Meaning::unitless(Role::Saturation, &[&["saturated"], &["unsaturated"]]),
    // In any language, the unit may tell.
    Meaning::new(Role::Density, Density, &[]).with_unit(),
];

/// The heading in the words of the meanings.
pub fn spelled_out(heading: &Heading) -> Heading {
    expanded(&in_english(heading), SYMBOLS)
}

pub fn interpret(index: usize, heading: &Heading) -> Option<Column<Role>> {
    let heading = spelled_out(heading);
    Column::interpret(index, &heading, MEANINGS, NEUTRAL).filter(|_| !heading.has(OTHERS))
}

/// The columns whose headings have a meaning.
pub fn columns(headings: &[Heading]) -> Vec<Column<Role>> {
    headings.iter().enumerate().filter_map(|(index, heading)| interpret(index, heading)).collect()
}

/// Whether this names one of the columns that every model has. A unit does not, since a row of
/// them may follow.
pub fn is_heading(heading: &Heading) -> bool {
    let is_main = |column: Column<Role>| match column.role {
        Role::Quality(_) | Role::Damping(_) => false,
        Role::Density => column.is_plain(),
        _ => true,
    };
    !heading.is_unit() && interpret(0, heading).is_some_and(is_main)
}
