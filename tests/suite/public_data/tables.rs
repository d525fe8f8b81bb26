//! Other people's planets, and tables with no headings.

use super::folder::public;
use crate::support::*;
use wavetrain::{TableReader, Units};

#[test]
#[ignore = "needs the public data"]
fn whole_planets_are_cut_above_their_cores() {
    for (name, core_km, radius_km) in [
        ("more_models/ak135favg.nd", 2891.5, RADIUS_KM),
        ("more_models/AK135F_AVG.csv", 2891.5, RADIUS_KM),
        ("more_models/MarsLiquidLowerMantle.nd", 1554.45, 3389.5),
        ("earth/MoonKhan_JGR_2014_mod1.nd", 1407.415, 1737.0),
        // Its last solid layer becomes the half-space.
        ("earth/tak135sph.mod", 2839.33, RADIUS_KM),
    ] {
        let loaded = TableReader::new(Units::Metres).model(public(name)).unwrap();
        let depth: f64 = loaded.value.layers().iter().map(|layer| layer.thickness).sum();
        assert_close(loaded.value.radius().unwrap(), radius_km * 1e3, 1e-4);
        assert_close(depth, core_km * 1e3, 1e-4);
        assert_eq!(loaded.warnings, [""; 0], "{name}");
    }
}

#[test]
#[ignore = "needs the public data"]
fn tables_with_no_headings_are_read_by_their_columns() {
    let reader = |columns| TableReader::new(Units::Kilometres).with_columns(columns);
    let crust = reader("thickness,vs,vp/vs,qs").model(public("more_models/hk")).unwrap().value;
    let top = crust.layers()[0];
    assert_close(top.vp, 3180.0 * 1.73, 1e-12);
    assert_close(top.density, 770.0 + 0.32 * top.vp, 1e-12);
    assert_eq!(top.qs, 600.0);

    let curve = reader("period,velocity").curve(public("more_models/st3_rdispph.dat")).unwrap();
    assert_eq!(curve.value.last().unwrap().frequency, 1.0 / 41.0);
}
