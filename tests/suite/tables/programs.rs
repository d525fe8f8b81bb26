//! The models and curves of other programs.

use super::reading::{ROUNDING, curve_in, model_in};
use crate::support::*;
use wavetrain::{Layer, Model, Units, VelocityKind, WaveType, read_model};

/// What comes before the rows of a CPS model.
const MODEL96: &str = "MODEL.01\nA title\nISOTROPIC\nKGS\nFLAT EARTH\n1-D\nCONSTANT VELOCITY\n\
                       LINE08\nLINE09\nLINE10\nLINE11\nH VP VS RHO QP QS ETAP ETAS FREFP FREFS\n";

#[test]
fn other_programs_models_read_in_their_own_units() {
    let expected = model(&[[40.0, 400.0, 200.0, 1800.0], [0.0, 1500.0, 500.0, 2000.0]]);
    let thicknesses = "40 400 200 1800\n999 1500 500 2000\n";
    let depths = "0 400 200 1800\n40 1500 500 2000\n";
    let named =
        "Vs (km/s)  Vp (km/s)  Density (g/cm³)  Top depth (m)\n0.2 0.4 1.8 0\n0.5 1.5 2 40\n";
    let geopsy = "# Layered model 7\n2\n40 400 200 1800\n0 1500 500 2000\n\
                  # Layered model 8\n1\n0 900 300 2000\n";
    let maswaves = "layer no,h [m],Vs [m/s],rho [kg/m3],saturated/unsaturated,Vp [m/s],nu [-]\n\
                    1,40,200,1800,unsat,,0.333333333333333333\n\
                    2 (half-space),,500,2000,sat,1500,\n";
    let cps = format!("{MODEL96}-0.04 0.4 0.2 1.8 0 0 0 0 1 1\n0 1.5 0.5 2 0 0 0 0 1 1\n");

    for text in [thicknesses, depths, named, geopsy, maswaves, &cps] {
        let found = model_in(text).expect(text);
        assert!(!found.is_spherical(), "{text}");
        for (found, truth) in paired(found.layers(), expected.layers()) {
            assert_close(found.thickness, truth.thickness, ROUNDING);
            assert_close(found.vp, truth.vp, ROUNDING);
            assert_close(found.vs, truth.vs, ROUNDING);
            assert_close(found.density, truth.density, ROUNDING);
            assert!(found.qs.is_infinite(), "{text}");
        }
    }
}

#[test]
fn a_cps_model_may_be_spherical_and_give_one_over_q() {
    let header = MODEL96.replace("FLAT", "SPHERICAL");
    let found = model_in(format!("{header}0 8 4.5 3.3 0.002 250 0 0 1 1\n")).unwrap();
    assert!(found.is_spherical());
    assert_eq!(found.layers(), [Layer::new(0.0, 8000.0, 4500.0, 3300.0).with_q(500.0, 250.0)]);
}

#[test]
fn a_taup_model_is_cut_above_the_core_and_layered() {
    let text = "0 6 3.5 2.7\n30 6 3.5 2.7\n\
                mantle\n30 8 4.5 3.3\n2890 13.7 7.3 5.5\n\
                outer-core\n2890 8 0 9.9\n5150 10 0 12\n";
    let found = model_in(text).unwrap();
    assert!(found.is_spherical());

    let layers = found.layers();
    assert!(layers.len() > 50, "the mantle's gradient needs many layers");
    assert_eq!(layers[0].thickness, 30e3);
    assert_eq!(layers[layers.len() - 1].vs, 7300.0);
    assert_close(layers.iter().map(|layer| layer.thickness).sum(), 2890e3, ROUNDING);
}

#[test]
fn a_saved_model_reads_back_in_each_format() {
    let desk = Desk::new();
    let water = Layer::new(30.0, 1500.0, 0.0, 1020.0);
    let sediment = Layer::new(0.0, 1234.5, 456.75, 1900.0).with_q(80.0, 40.0);
    for name in ["a.csv", "a.mod", "a.model"] {
        Model::new([water, sediment]).unwrap().save(desk.path(name)).unwrap();
        let found = read_model(desk.path(name), Units::Kilometres).unwrap();
        assert_eq!(found.layers(), [water, sediment], "{name}");
    }
}

#[test]
fn other_programs_curves_read_in_their_own_units() {
    /// A value has also been through the digits of a SURF96 file.
    const PRINTED: f64 = 1e-9;

    // Each holds 200 m/s at 10 Hz, and the second list gives it a deviation of 10 m/s.
    let bare = [
        "period_s,phase_velocity_km_s\n0.1,0.2\n",
        "Period (ms)\tSlowness (s/km)\n100\t5\n",
        "# 1 Rayleigh dispersion mode(s)\n# Mode 0\n10 0.005\n",
    ];
    let uncertain = [
        "SURF96 R G X 0 0.1 0.001 0\nSURF96 R C X 0 0.1 0.2 0.01\n",
        "# | Frequency (Hz) | Slowness (s/m) | Stddev (s/m) | Weight | \n10 0.005 0.00025 1 \n",
        "# | Frequency (Hz) | Slowness (s/m) | Stddev | Weight | \n\
         10 0.005 1.0513157894736842 1 1\n",
        "#Frequency,Velocity,Velstd\n10,200,10\n",
        "wavelength [m]\tc_mean [m/s]\tc_low [m/s]\tc_up [m/s]\n20\t200\t190\t210\n",
    ];

    let desk = Desk::new();
    for text in bare.into_iter().chain(uncertain) {
        desk.write("curve", text);
        desk.run("convert curve -o again.dsp");
        for name in ["curve", "again.dsp"] {
            let points = curve_in(desk.bytes(name)).expect(text);
            assert_eq!(points.len(), 1, "{text}");
            assert_close(points[0].frequency, 10.0, PRINTED);
            assert_close(points[0].velocity, 200.0, PRINTED);
            if bare.contains(&text) {
                assert_eq!(points[0].deviation, None, "{text}");
            } else {
                assert_close(points[0].deviation.unwrap(), 10.0, PRINTED);
            }
        }
    }
}

#[test]
fn other_programs_curves_name_their_wave_mode_and_kind() {
    let gpdc = "# 2 Love dispersion mode(s)\n# Mode 0\n10 0.005\n# Mode 1\n10 0.004\n";
    let second = curve_in(gpdc).unwrap()[1];
    assert_eq!(second.wave, WaveType::Love);
    assert_eq!(second.mode, 1);
    assert_eq!(second.velocity, 250.0);

    assert_eq!(curve_in("SURF96 L U X 2 20 3.5 0.01\n").unwrap()[0].kind, VelocityKind::Group);
}
