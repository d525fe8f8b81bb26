//! The names of units, as a [`Word`] spells them, each with its size in SI.

use super::word::Word;
use crate::base::units::FOOT;
use std::f64::consts::TAU;

pub type UnitNames = [(&'static [&'static str], f64)];

/// m.
const INCH: f64 = FOOT / 12.0;
/// m.
const MILE: f64 = 5280.0 * FOOT;
/// kg.
const POUND: f64 = 0.453_592_37;
/// Standard gravity, which turns a unit weight into a density. m/s².
const GRAVITY: f64 = 9.806_65;
/// s.
const HOUR: f64 = 3600.0;

pub const LENGTHS: &UnitNames = &[
    (&["m", "metre*", "meter*", "metro", "metros", "metri", "м", "метр*", "米", "メートル"], 1.0),
    (&["km", "kilomet*", "quilomet*", "chilomet*", "км", "километр*", "千米", "公里"], 1e3),
    (&["dm", "decimet*"], 0.1),
    (&["cm", "centimet*", "zentimet*", "см", "厘米"], 1e-2),
    (&["mm", "millimet*", "milimet*", "мм", "毫米"], 1e-3),
    (&["um", "micron*", "micromet*", "мкм", "微米"], 1e-6),
    (&["nm", "nanomet*"], 1e-9),
    (&["ft", "feet", "foot", "pies", "pieds"], FOOT),
    (&["kft"], 1e3 * FOOT),
    (&["in", "inch", "inches"], INCH),
    (&["yd", "yds", "yard", "yards"], 3.0 * FOOT),
    (&["mi", "mile", "miles"], MILE),
];

pub const TIMES: &UnitNames = &[
    (&["s", "sec", "secs", "second", "seconds", "seconde", "secondes", "secondi"], 1.0),
    (&["sek", "sekunde*", "seg", "segundo*", "sn", "saniye", "с", "сек", "секунд*", "秒"], 1.0),
    (
        &["ms", "msec*", "msek", "millis*", "miliseg*", "milisan*", "мс", "мсек", "毫秒", "ミリ秒"],
        1e-3,
    ),
    (&["us", "usec*", "micros*", "mikros*", "мкс", "微秒", "マイクロ秒"], 1e-6),
    (&["ns", "nsec*", "nanos*", "нс", "纳秒"], 1e-9),
    (&["ps", "psec*", "picos*", "pikos*", "пс"], 1e-12),
    (&["min", "mins", "minut*", "dakika", "мин", "分", "分钟"], 60.0),
    (&["h", "hr", "hrs", "hour*", "stunde*", "heure*", "hora", "horas", "ч", "小时"], HOUR),
];

pub const FREQUENCIES: &UnitNames = &[
    (&["hz", "hertz", "cps", "гц", "赫兹", "赫", "ヘルツ"], 1.0),
    (&["khz", "kilohertz", "кгц", "千赫"], 1e3),
    (&["mhz", "megahertz"], 1e6),
    (&["ghz", "gigahertz"], 1e9),
    (&["millihertz", "millihz"], 1e-3),
    (&["uhz", "microhertz"], 1e-6),
    (&["rpm", "cpm"], 1.0 / 60.0),
    (&["rad", "rads"], 1.0 / TAU),
];

/// What a frequency counts in a time, in cycles.
pub const TURNS: &UnitNames =
    &[(&["1", "cycle", "cycles"], 1.0), (&["rad", "radian*", "рад"], 1.0 / TAU)];

/// Those of one word. `ms` and `kms` are `m/s` and `km/s` in a name that can hold no stroke.
pub const VELOCITIES: &UnitNames = &[
    (&["mps", "ms", "ms1", "msec"], 1.0),
    (&["kmps", "kps", "kms", "kms1", "kmsec"], 1e3),
    (&["cmps", "cms"], 1e-2),
    (&["fps", "ftps", "fts"], FOOT),
    (&["kmh", "kph"], 1e3 / HOUR),
    (&["mph"], MILE / HOUR),
];

pub const SLOWNESSES: &UnitNames = &[(&["spm", "sm"], 1.0), (&["spkm", "skm"], 1e-3)];

/// A weight stands for the mass that has it. No rock is measured in milligrams, so `mg` is Mg.
pub const MASSES: &UnitNames = &[
    (&["kg", "kgf", "kilogram*", "кг", "千克"], 1.0),
    (&["g", "gm", "gr", "gf", "gram*", "г", "克"], 1e-3),
    (&["t", "tf", "mg", "ton", "tonne*", "т", "吨"], 1e3),
    (&["lb", "lbs", "lbf", "lbm"], POUND),
    (&["n"], 1.0 / GRAVITY),
    (&["kn", "кн"], 1e3 / GRAVITY),
];

pub const VOLUMES: &UnitNames = &[
    (&["m3", "м3", "立方米"], 1.0),
    (&["dm3", "l"], 1e-3),
    (&["cm3", "cc", "ccm", "ml", "см3", "立方厘米"], 1e-6),
    (&["ft3", "cf"], FOOT * FOOT * FOOT),
    (&["in3"], INCH * INCH * INCH),
];

pub const DENSITIES: &UnitNames = &[
    (&["kgm3", "kgm"], 1.0),
    (&["gcc", "gcm3", "gcm", "gmcc", "tm3", "mgm3"], 1e3),
    (&["knm3", "knm"], 1e3 / GRAVITY),
    (&["pcf"], POUND / (FOOT * FOOT * FOOT)),
];

/// A mass that ends a density's heading is short for its usual unit.
pub const SHORT_DENSITIES: &UnitNames = &[(&["kg"], 1.0), (&["g", "gm", "t"], 1e3)];

pub const RATIOS: &UnitNames = &[
    (&["%", "percent*", "pct", "perc", "prozent", "pourcent*", "porcent*", "yuzde"], 1e-2),
    (&["‰", "permil*"], 1e-3),
    (&["fraction", "frac", "decimal"], 1.0),
];

/// Units that no table is read in.
const UNSUPPORTED: &[&str] = &[
    "fathom*", "furlong*", "chain*", "cubit*", "league*", "nmi", "mil", "mils", "knot*", "kt",
    "kts", "mach", "day", "days", "week*", "year*", "yr", "slug*", "oz", "db", "deg", "degree*",
    "°", "pa", "kpa", "mpa", "gpa", "psi", "octave*",
];

/// Whether the word is a unit of anything at all.
pub fn is_some_unit(word: &Word) -> bool {
    let tables = [LENGTHS, FREQUENCIES, VELOCITIES, VOLUMES, DENSITIES, RATIOS];
    word.is(UNSUPPORTED) || tables.into_iter().flatten().any(|(names, _)| word.is(names))
}
