//! Every column of a model is understood or named.

use super::reading::{ROUNDING, assert_warnings, case, loaded_model};
use crate::support::*;
use wavetrain::{Layer, Model, TableReader, Units};

/// The thickness, vp, vs and density that most tables here give.
const SITE: [[f64; 4]; 2] = [[6.0, 400.0, 200.0, 1800.0], [0.0, 800.0, 400.0, 2000.0]];
const ROWS: &str = "6;400;200;1800\n0;800;400;2000\n";

#[track_caller]
fn assert_layers(model: &Model, expected: &[[f64; 4]], error: f64) {
    for (layer, row) in paired(model.layers(), expected) {
        for (found, &truth) in paired([layer.thickness, layer.vp, layer.vs, layer.density], row) {
            assert_close(found, truth, error);
        }
    }
}

/// The table must give [`SITE`], with one warning for each of these phrases.
#[track_caller]
fn assert_site(text: &str, warnings: &[&str]) {
    let loaded = loaded_model(text, None).expect(text);
    assert_layers(&loaded.value, &SITE, 1e-4);
    assert_warnings(&loaded.warnings, warnings, text);
}

fn qualities(model: &Model, of: fn(&Layer) -> f64) -> Vec<f64> {
    model.layers().iter().map(of).collect()
}

#[test]
fn headings_are_read_in_many_languages() {
    for headings in [
        "Layer thickness [m];P-wave velocity [m/s];Shear wave velocity [m/s];Bulk density [kg/m³]",
        "h;V_p;V_s;ρ",
        "H (m);α (m s⁻¹);β (m s⁻¹);rho (kg m^-3)",
        "Schichtdicke (m);P-Wellengeschwindigkeit (m/s);Scherwellengeschwindigkeit (m/s);Dichte",
        "Épaisseur (m);Vitesse de l'onde P (m/s);Vitesse des ondes S (m/s);Masse volumique (kg/m3)",
        "Espesor (m);Velocidad de onda P;Velocidad de ondas de corte;Densidad",
        "Spessore [m];Velocità onde P [m/s];Velocità delle onde di taglio [m/s];Densità [kg/m3]",
        "Espessura (m);Velocidade da onda P;Velocidade da onda S;Massa específica (kg/m3)",
        "Tabaka kalınlığı (m);P dalga hızı (m/sn);Kayma dalgası hızı (m/sn);YOĞUNLUK (kg/m3)",
        "Мощность слоя, м;Скорость продольных волн, м/с;Скорость поперечных волн, м/с;Плотность",
        "层厚（米）;纵波速度（米/秒）;剪切波速/(m·s-1);密度（千克/立方米）",
        "層厚(m);P波速度(m/s);S波速度(m/s);密度(kg/m3)",
    ] {
        assert_site(&format!("{headings}\n{ROWS}"), &[]);
    }
}

#[test]
fn a_layer_may_be_given_in_many_ways() {
    for text in [
        "No,Top (m),Bottom (m),Vp,Vs,Density\n1,0,6,400,200,1800\n2,6,inf,800,400,2000\n",
        "Depth to bottom (cm),Vp (m/s),Vs (m/s),rho (t/m3)\n600,400,200,1.8\n,800,400,2\n",
        ",thickness,depth,vp,vs,rho\n0,6,0,400,200,1800\n1,0,6,800,400,2000\n",
        "depth,vp,vs,rho\n6,800,400,2000\n0,400,200,1800\n",
        "thickness,Vp/Vs,vs,rho\n6,2,200,1800\n0,2,400,2000\n",
        "thickness,Vs/Vp,vs,rho\n6,0.5,200,1800\n0,0.5,400,2000\n",
        "h,Poisson's ratio,vs,Unit weight (kN/m3)\n6,0.33333,200,17.652\n0,0.33333,400,19.613\n",
        "h vp vs rho\nft ft/s ft/s pcf\n19.685 1312.34 656.17 112.37\n0 2624.67 1312.34 124.856\n",
    ] {
        assert_site(text, &[]);
    }
}

#[test]
fn what_is_not_used_or_not_known_is_named() {
    let with =
        |heading: &str| format!("{heading};h;vp;vs;rho\n9;6;400;200;1800\n7;0;800;400;2000\n");
    for heading in ["Shear modulus (MPa)", "Vs error", "Vs30", "Water depth", "N", "Vsh", "depth"] {
        assert_site(&with(heading), &[&format!("\"{heading}\" is not used")]);
    }
    assert_site(&format!("h;vp;vs_masw;rho\n{ROWS}"), &["\"masw\" is not known"]);
    assert_site(&format!("h;vp;vs;rho\n{}", ROWS.replace('\n', ";3\n")), &["number 5"]);
    assert_site(&format!("one;two;three;four\n{ROWS}"), &["headings are not known"]);
    assert_site(ROWS, &["taken as thickness, vp, vs and density"]);
    assert_site(&format!("2\n{ROWS}1\n0;900;300;2000\n"), &["only its first model"]);
    assert_site(
        "h (mm),vp,vs (m/s),rho (kg/m3)\n6000,400,200,1800\n0,800,400,2000\n",
        &["\"vp\" states no unit"],
    );
}

#[test]
fn an_unknown_unit_is_refused() {
    for (headings, words) in [
        ("h (cubits);vp;vs;rho", ["\"h (cubits)\"", "m, km"]),
        ("h_fathoms;vp;vs;rho", ["\"h_fathoms\"", "ft"]),
        ("h_spans;vp_m_s;vs_m_s;rho", ["\"h_spans\"", "length"]),
        ("h;vp;vs (m/day);rho", ["\"vs (m/day)\"", "km/s"]),
        ("h;vp;vs;rho [slug/ft3]", ["slug", "kg/m3"]),
        ("h;vp;vs;rho\nell;m/s;m/s;kg/m3", ["ell", "length"]),
    ] {
        let error = loaded_model(format!("{headings}\n{ROWS}"), None).unwrap_err();
        assert_mentions(&error.to_string(), &words);
    }
}

#[test]
fn attenuation_may_be_given_in_many_ways() {
    for (name, qp, qs) in [
        ("q_s.csv", [40.0, 80.0], [20.0, 40.0]),
        ("inverse_q.csv", [40.0, 80.0], [20.0, 40.0]),
        ("q.csv", [20.0, 40.0], [20.0, 40.0]),
        ("damping.csv", [25.0, 50.0], [25.0, 50.0]),
    ] {
        let loaded = TableReader::new(Units::Metres).model(case("model-headings", name)).unwrap();
        assert_eq!(qualities(&loaded.value, |layer| layer.qp), qp, "{name}");
        assert_eq!(qualities(&loaded.value, |layer| layer.qs), qs, "{name}");
        assert_warnings(&loaded.warnings, &[], name);
    }

    for (headings, values, warnings) in [
        ("Qa;Qb", "50;25", &[][..]),
        ("Q alpha;Qβ", "50;25", &[]),
        ("Qp^-1;Qs⁻¹", "0.02;0.04", &[]),
        ("1000/Qp;100/Qs", "20;4", &[]),
        ("Dp (%);Ds (%)", "1;2", &[]),
        ("Qp;Damping ratio", "50;0.02", &[]),
        ("Qp;Dämpfung", "50;2", &["taken as percent"]),
    ] {
        let text = format!("h;vp;vs;rho;{headings}\n0;400;200;1800;{values}\n");
        let loaded = loaded_model(&text, None).expect(&text);
        assert_close(loaded.value.layers()[0].qp, 50.0, ROUNDING);
        assert_close(loaded.value.layers()[0].qs, 25.0, ROUNDING);
        assert_warnings(&loaded.warnings, warnings, &text);
    }
}

#[test]
fn the_bulk_moduluss_q_gives_that_of_p_waves() {
    for name in ["qmu.txt", "qa_qu.txt"] {
        let loaded = TableReader::new(Units::Kilometres).model(case("model-headings", name));
        let model = loaded.unwrap().value;
        assert_eq!(qualities(&model, |layer| layer.qs), [150.0, 400.0, 80.0]);
        assert_close(model.layers()[0].qp, 310.0, 2e-3);
    }
}

#[test]
fn a_ratio_is_no_velocity() {
    let loaded =
        TableReader::new(Units::Metres).model(case("model-headings", "ratio.csv")).unwrap();
    assert_eq!(qualities(&loaded.value, |layer| layer.vp), [400.0, 800.0]);
    assert_warnings(&loaded.warnings, &["\"Vp/Vs\" is not used"], "ratio.csv");
}

#[test]
fn a_missing_density_is_estimated_aloud() {
    let loaded = loaded_model("h,vp,vs\n5,1500,0\n9,400,200\n0,6000,3500\n", None).unwrap();
    assert_eq!(qualities(&loaded.value, |layer| layer.density), [1000.0, 1800.0, 2690.0]);
    assert_warnings(&loaded.warnings, &["no density"], "");
}
