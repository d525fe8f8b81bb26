//! Every column of a curve is understood or named.

use super::reading::{assert_warnings, case, loaded_curve, spelled};
use crate::support::*;

/// The table must give these points, with one warning for each of these phrases.
#[track_caller]
fn assert_curve(text: &str, points: &str, warnings: &[&str]) {
    let loaded = loaded_curve(text, None).expect(text);
    assert_eq!(spelled(&loaded.value), points, "{text}");
    assert_warnings(&loaded.warnings, warnings, text);
}

#[test]
fn the_sample_headings_are_understood() {
    for (name, points, warnings) in [
        ("love.csv", "L0 10 330, L0 20 210", &[][..]),
        ("mode1.csv", "R1 10 390, R1 20 330", &[]),
        ("two_modes.csv", "R0 10 300, R1 10 390, R0 20 200, R1 20 330", &[]),
        ("two_waves.csv", "R0 10 300, L0 10 330, R0 20 200, L0 20 210", &[]),
        ("percent.csv", "R0 10 300±15, R0 20 200±10", &[]),
        ("phase_angle.csv", "R0 10 300, R0 20 200", &["\"Phase (deg)\" is not used"]),
    ] {
        let text = std::fs::read_to_string(case("curve-headings", name)).unwrap();
        assert_curve(&text, points, warnings);
    }
}

#[test]
fn headings_are_read_in_many_languages() {
    for headings in [
        "Period (s);Love wave group velocity, 1st higher mode (m/s);Std. dev.",
        "T;U_L1;σ",
        "periodS;loveGroupVelocityMode1;velstd",
        "Periode [s];Love-Gruppengeschwindigkeit 1. höhere Mode [m/s];Standardabweichung",
        "Période (s);Vitesse de groupe de l'onde de Love, mode 1 (m/s);Écart-type",
        "Período (s);Velocidad de grupo Love modo 1;Desviación estándar",
        "Periodo (s);Velocità di gruppo onde di Love, primo modo superiore;Deviazione standard",
        "Período (s);Velocidade de grupo Love modo 1;Desvio padrão",
        "Periyot (sn);Love dalgası grup hızı mod 1 (m/sn);Standart sapma",
        "Период, с;Групповая скорость волны Лява, мода 1, м/с;Погрешность, м/с",
        "周期(秒);勒夫波一阶高阶模式群速度(米/秒);标准差",
        "周期(s);ラブ波1次モード群速度(m/s);標準偏差",
    ] {
        assert_curve(&format!("{headings}\n0.1;300;6\n"), "L1 10 U300±6", &[]);
    }
}

#[test]
fn a_point_may_be_given_in_many_ways() {
    for text in [
        "f (kHz),c (ft/s),COV\n0.01,984.252,0.02\n",
        "omega,velocity,relative error (%)\n62.83185,300,2\n",
        "Angular frequency (rad/s),Slowness (ms/m),Velocity std (m/s)\n62.83185,3.333333,6\n",
        "\"f\" \"c\" \"std\"\n\"1\" 10 300 6\n",
        "# f Rayleigh phase velocity std\n10 300 6\n",
        "Frequenz (Hz) mittlere Geschwindigkeit (m/s) Fehler\n10 300 6\n",
        "Hz,km/s,±\n10,0.3,0.006\n",
        "No.,frequency,period,wavelength,velocity,min,max\n1,10,0.1,30,300,294,306\n",
        "wave,type,frequency,velocity,std\nR,phase,10,300,6\n",
        "# Rayleigh wave, fundamental mode\n# f c sigma\n10 300 6\n",
    ] {
        assert_curve(text, "R0 10 300±6", &[]);
    }
}

#[test]
fn curves_may_stand_side_by_side() {
    let two_modes = "R0 10 300±3, R1 10 400±4, R0 20 200±2";
    for (text, points) in [
        ("f,R0,std,R1,std\n10,300,3,400,4\n20,200,2,,\n", two_modes),
        ("f,R0,R1,std,std\n10,300,400,3,4\n20,200,nan,2,nan\n", two_modes),
        ("f,R1 std,R0 std,R0,R1\n10,4,3,300,400\n20,0,2,200,0\n", two_modes),
        (
            "f\tR0\tL0\n10\t300\t330\n20\t\t220\n30\t\t210\n",
            "R0 10 300, L0 10 330, L0 20 220, L0 30 210",
        ),
        (
            "f,fundamental,f,1st higher\n10,300,15,400\n,,25,350\n",
            "R0 10 300, R1 15 400, R1 25 350",
        ),
        ("f,PSV velocity,SH velocity\n10,300,330\n", "R0 10 300, L0 10 330"),
        ("Rayleigh c,f,Love c,T\n300,10,330,0.05\n", "R0 10 300, L0 20 330"),
        ("Mode 0,,Mode 1,\nf,v,f,v\n10,300,15,400\n", "R0 10 300, R1 15 400"),
        ("wavelength,phase,group\n30,300,200\n", "R0 10 300, R0 10 U200"),
        ("wave,kind,f,v\nlove,group,10,300\nR1,C,20,400\n", "L0 10 U300, R1 20 400"),
        ("f,v\n# Love mode 1\n10,300\n# Rayleigh\n20,200\n", "L1 10 300, R0 20 200"),
    ] {
        assert_curve(text, points, &[]);
    }
}

#[test]
fn what_is_not_used_or_not_known_is_named() {
    for heading in [
        "Group delay (s)",
        "Cutoff frequency (Hz)",
        "Frequency error",
        "Velocity resolution (m/s)",
        "Phase",
        "Phase (rad)",
        "dU (m/s)",
        "d_velocity",
        "R2",
        "L (m)",
        "Variance",
        "2 sigma",
        "Weight",
        "period",
    ] {
        let text = format!("{heading};frequency;velocity (m/s)\n7;10;300\n");
        assert_curve(&text, "R0 10 300", &[&format!("\"{heading}\" is not used")]);
    }

    for (text, points, warning) in [
        ("f,Lamb velocity (m/s)\n10,300\n", "R0 10 300", "\"lamb\" is not known"),
        ("频率,视速度\n10,300\n", "R0 10 300", "\"视\" is not known"),
        ("f_mhz,v\n1,300\n", "R0 1000000 300", "megahertz"),
        ("# f v std\n10 300\n", "R0 10 300", "more headings"),
        ("f,first mode\n10,300\n", "R1 10 300", "taken as mode 1"),
        ("f,velocity,velocity\n10,300,310\n", "R0 10 300", "is not used"),
        ("f,c,U,std\n10,300,200,4\n", "R0 10 300, R0 10 U200±4", "of \"U\" alone"),
        ("f R0 R1\n10 300 400\n20 200\n", "R0 10 300, R1 10 400, R0 20 200", "short"),
        ("Love waves at the quarry\nf,v\n10,300\n", "R0 10 300", "line 1"),
        ("SURF96 R G X 0 1 0.1 0\nSURF96 R C X 0 0.1 0.3 0\n", "R0 10 300", "attenuation"),
        (
            "# Layered model 1\n# Mode 0\n10 0.004\n# Layered model 2\n# Mode 0\n10 0.005\n",
            "R0 10 250",
            "several models",
        ),
    ] {
        assert_curve(text, points, &[warning]);
    }
}

#[test]
fn what_cannot_be_told_is_refused() {
    for (headings, words) in [
        ("f (octaves),v,std", ["\"f (octaves)\"", "kHz"]),
        ("period_days,v,std", ["\"period_days\"", "ms"]),
        ("f,velocity (knots),std", ["\"velocity (knots)\"", "km/s"]),
        ("f,v,std (dB)", ["\"std (dB)\"", "m/s"]),
        ("wavelength,group velocity,std", ["line 2", "phase velocities"]),
    ] {
        let error = loaded_curve(format!("{headings}\n10,300,3\n"), None).unwrap_err();
        assert_mentions(&error.to_string(), &words);
    }
}
