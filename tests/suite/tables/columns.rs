//! Tables with no headings, `--columns`, and the way of warnings to the user.

use super::reading::{assert_warnings, case, loaded_curve, spelled};
use crate::support::*;
use serde_json::Value;

/// Thickness, vs, vp and density, which is not the usual order.
const SWAPPED: &str = "6 180 400 1800\n0 380 800 1860\n";
const USUAL: &str = "6 400 180 1800\n0 800 380 1860\n";
const SCENE: &str = "units = \"m\"\nmedium = { kind = \"layers\", file = \"model.txt\" }\n\
                     source = { wavelet = \"ricker\", frequency = 10 }\n\
                     receivers = { distances = [50] }\ntime = { dt = 0.01, samples = 64 }\n";

fn warnings(report: &Value) -> Vec<String> {
    serde_json::from_value(report["warnings"].clone()).unwrap()
}

#[test]
fn a_guess_is_stated_and_columns_settle_it() {
    let desk = Desk::new();
    let convert =
        format!("convert {:?} --units km -o x.dsp", case("curve-no-headings", "periods.txt"));
    assert_mentions(&desk.run(&convert).err, &["no headings", "frequency (Hz)", "--columns"]);

    let report = desk.json(&format!("{convert} --columns period,velocity"));
    assert_warnings(&warnings(&report), &[], "");
    assert!(desk.text("x.dsp").starts_with("SURF96 R C X 0 2 2.682 0\nSURF96 R C X 0 6 3.008 0\n"));
}

#[test]
fn a_column_of_modes_is_inverted_as_such() {
    let path = case("curve-no-headings", "modes.txt");
    let command = format!("invert {path:?} --layers 2 --columns frequency,velocity,mode");
    let layers = &Desk::new().json(&command)["model"];
    assert_close(number(&layers[0]["thickness_m"]), 6.0, 0.02);
    assert_close(number(&layers[0]["vs_m_s"]), 180.0, 0.02);
    assert_close(number(&layers[1]["vs_m_s"]), 380.0, 0.02);
}

#[test]
fn columns_name_only_what_the_table_does_not() {
    for (text, columns, points, warnings) in [
        ("9 100 0.3\n", "skip,period_ms,love_velocity_km_s", "L0 10 300", &[][..]),
        ("10 300 200 7\n", "frequency,velocity,group_velocity,-", "R0 10 300, R0 10 U200", &[]),
        ("10 300 7\n", "frequency,velocity", "R0 10 300", &["number 3"]),
        ("okres (ms),szybkość [km/s]\n100,0.3\n", "period,velocity", "R0 10 300", &[]),
        ("frequency,velocity\n10,300\n", "period,velocity", "R0 10 300", &["own headings"]),
        ("SURF96 R C X 0 0.1 0.3 0\n", "period,velocity", "R0 10 300", &["own columns"]),
    ] {
        let loaded = loaded_curve(text, Some(columns)).expect(text);
        assert_eq!(spelled(&loaded.value), points, "{text}");
        assert_warnings(&loaded.warnings, warnings, text);
    }
}

#[test]
fn wrong_columns_are_refused() {
    let desk = Desk::new();
    desk.write("curve.txt", "10 300\n20 200\n");
    desk.write("model.txt", SWAPPED);
    desk.refuses("invert curve.txt --columns period,vs", &["\"vs\" in --columns", "wavelength"]);
    desk.refuses("invert curve.txt --columns period,velocity,std", &["3 columns", "has 2"]);
    desk.refuses("convert curve.txt -o x.su --columns period,velocity", &["--columns"]);
    desk.refuses("convert model.txt -o x.mod", &["too low", "no headings", "--columns"]);
    desk.refuses("convert model.txt -o x.csv", &["--dt", "--columns"]);
    desk.refuses("dispersion hammer --columns thickness,vp,vs", &["medium.columns"]);
}

#[test]
fn every_command_takes_columns_and_shows_the_warnings_of_reading() {
    let desk = Desk::new();
    desk.write("a.toml", SCENE);
    let columns = "thickness,vs,vp,density";
    for (command, remedy, flag) in [
        ("convert model.txt -o x.mod", "--columns", "--columns "),
        ("dispersion model.txt --frequencies 9", "--columns", "--columns "),
        ("eigenfunctions model.txt --frequency 9", "--columns", "--columns "),
        ("dispersion a.toml --frequencies 9", "medium.columns", "--columns "),
        ("render a.toml --backend cpu -o x.npy", "medium.columns", "--set medium.columns="),
    ] {
        let mentions = |command: &str, word| warnings(&desk.json(command)).concat().contains(word);
        desk.write("model.txt", USUAL);
        assert!(mentions(command, remedy), "{command}");
        desk.write("model.txt", SWAPPED);
        assert!(!mentions(&format!("{command} {flag}{columns}"), "model.txt"), "{command}");
    }
}

#[test]
fn a_spectrum_follows_the_same_rule() {
    let desk = Desk::new();
    let source = "wavelet = \"table\", file = \"spectrum.txt\"";
    desk.write("a.toml", SCENE.replace("wavelet = \"ricker\", frequency = 10", source));
    desk.write("model.txt", format!("h vp vs rho\n{USUAL}"));
    let render = |spectrum: &str, flags: &str| {
        desk.write("spectrum.txt", spectrum);
        let report = desk.json(&format!("render a.toml --backend cpu -o x.npy {flags}"));
        (npy(&desk.path("x.npy")).remove(0), warnings(&report).concat())
    };

    let (truth, _) = render("frequency,amplitude\n5,1\n10,10\n20,1\n", "");
    for (spectrum, flags, warning) in [
        ("Frequenz (kHz);Amplitude (dB)\n0.005;0\n0.01;20\n0.02;0\n", "", None),
        ("power,period\n1,0.2\n100,0.1\n1,0.05\n", "", None),
        ("0.2 1\n0.1 10\n0.05 1\n", "--set 'source.columns=[\"period\",\"amplitude\"]'", None),
        ("5 1\n10 10\n20 1\n", "", Some("source.columns")),
        ("f,amp,phase\n5,1,0\n10,10,1\n20,1,2\n", "", Some("\"phase\" is not used")),
    ] {
        let (trace, said) = render(spectrum, flags);
        assert_at_most(spectrum, misfit(&trace, &truth), 1e-5);
        assert_eq!(said.contains(warning.unwrap_or("spectrum.txt")), warning.is_some(), "{said}");
    }
}
