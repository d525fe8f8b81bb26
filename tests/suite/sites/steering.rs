//! What the user can tell `invert` and `masw`: bounds, a water table, fixed values and a corridor.

use super::survey::{clean_shot, plain_site};
use crate::support::*;
use serde_json::Value;
use wavetrain::{Component, Corridor, TableReader, Units, WaveType, read_curve};

/// A desk with the plain site's shot and its curve.
fn desk() -> Desk {
    let desk = Desk::new();
    clean_shot(&plain_site(), &series(6.0, 4.0, 14), 20.0, Component::Z)
        .save(desk.path("shot.sgy"))
        .unwrap();
    plain_site().save(desk.path("site.csv")).unwrap();
    desk.run("dispersion site.csv --frequencies 4:50:24 --modes 1 -o curve.dsp");
    desk
}

fn column(report: &Value, key: &str) -> Vec<f64> {
    report["model"].as_array().unwrap().iter().map(|layer| number(&layer[key])).collect()
}

#[test]
fn bounds_hold_layer_by_layer_for_shots_and_for_curves() {
    let desk = desk();
    let bounds = "thickness_m,depth_min,depth_max,vs_min,vs_max,poisson,density\n\
                  3,,,100,300,0.3333,1850\n\
                  ,8,12,,,,\n\
                  ,,,380,,,2000\n";
    desk.write("bounds.csv", bounds);
    for input in ["shot.sgy", "curve.dsp"] {
        let report = desk.json(&format!("invert {input} --bounds bounds.csv"));
        let [thickness, vp, vs, density] =
            ["thickness_m", "vp_m_s", "vs_m_s", "density_kg_m3"].map(|key| column(&report, key));
        assert_eq!(
            (thickness.len(), thickness[0], density[0], density[2]),
            (3, 3.0, 1850.0, 2000.0)
        );
        assert_close(vp[0] / vs[0], 2.0, 1e-3);
        assert_close(thickness[1], 7.0, 0.15);
        for (found, truth) in paired(vs, [170.0, 260.0, 410.0]) {
            assert_close(found, truth, 0.05);
        }
    }

    // A model's own table fixes everything.
    let report = desk.json("invert curve.dsp --bounds site.csv");
    assert_eq!(column(&report, "vs_m_s"), [170.0, 260.0, 410.0]);
    assert_eq!(column(&report, "vp_m_s"), [340.0, 520.0, 850.0]);
}

#[test]
fn bounds_that_make_no_sense_are_refused() {
    let desk = desk();
    for (bounds, words) in [
        ("vs_min,vs_max\n300,100\n400,500\n", &["line 2", "least first"][..]),
        ("thickness,vs\n3,170\n7,260\n", &["layer 2", "half-space"]),
        ("depth,vs\n8,170\n5,260\n,400\n", &["layer 2", "no depth"]),
        ("vs,vs_max\n170,200\n400,500\n", &["both bound vs"]),
        ("vs,vp\n300,310\n", &["layer 1", "1.42"]),
        ("1,2\n3,4\n", &["needs headings", "_min"]),
        ("thickness vs_min vs_max\n3 100 200\n300 500\n", &["lacks a value", "nan"]),
    ] {
        desk.write("bounds.csv", bounds);
        desk.refuses("invert curve.dsp --bounds bounds.csv", words);
    }
    desk.write("two.csv", "vs_min\n100\n300\n");
    desk.refuses("invert curve.dsp --bounds two.csv --layers 3", &["--bounds has 2 layers"]);
    desk.refuses("invert curve.dsp --bounds two.csv -o two.csv", &["two.csv"]);
}

#[test]
fn bounds_are_read_in_any_units_and_spelling() {
    let desk = Desk::new();
    let read = |text: &str| {
        TableReader::new(Units::Metres).bounds(desk.write("bounds.txt", text)).unwrap().value
    };
    let plain = read("thickness_min,thickness_max,vs_min,vs_max\n2,4,125,250\n0,0,500,1000\n");
    assert_eq!((plain[0].thickness, plain[1].thickness), (Some((2.0, 4.0)), None));
    for text in [
        "Hmin (m);Hmax (m);Vsmin (km/s);Vsmax (km/s)\r\n2;4;0,125;0,25\r\n;;0,5;1\r\n",
        "min thickness\tmax thickness\tVs lower\tVs upper\n2\t4\t125\t250\nnan\tnan\t500\t1000\n",
    ] {
        assert_eq!(read(text), plain, "{text}");
    }
}

#[test]
fn values_and_the_water_table_can_be_fixed() {
    let desk = desk();
    for input in ["shot.sgy", "curve.dsp"] {
        let report = desk.json(&format!("invert {input} --poisson 0.33:0.33 --layers 3"));
        for (vp, vs) in paired(column(&report, "vp_m_s"), column(&report, "vs_m_s")) {
            assert_close(vp / vs, 1.98524, 1e-4);
        }

        let report = desk.json(&format!("invert {input} --water-table 6.5"));
        let mut top = 0.0;
        for (thickness, vp) in paired(column(&report, "thickness_m"), column(&report, "vp_m_s")) {
            // An interface within the thinnest layer of it stands for it.
            assert!(if vp >= 1400.0 { top > 5.0 } else { top + thickness < 8.0 }, "{report}");
            top += thickness;
        }
        assert!(column(&report, "vp_m_s").last().unwrap() >= &1400.0);
    }
    let report = desk.json("invert curve.dsp --layers 2 --depths 5 --poisson 0.3");
    assert_eq!(column(&report, "thickness_m")[0], 5.0);
    desk.refuses("invert curve.dsp --poisson 0.4:0.3", &["A must be below B"]);
}

#[test]
fn a_corridor_keeps_the_picks_of_the_mode_inside_it() {
    let desk = Desk::new();
    let ground = plain_site();
    ground.save(desk.path("site.csv")).unwrap();
    desk.run(
        "render hammer --set medium.file=site.csv --set medium.reference_frequency=25 \
         --set source.depth=5 --set receivers.distances.count=128 -o shot.sgy",
    );

    let overtone = |frequency: f64| {
        ground.phase_velocities(WaveType::Rayleigh, &[frequency], 2).unwrap()[0][1]
    };
    let row = |frequency: f64| {
        format!("{frequency},{},{},1\n", 0.93 * overtone(frequency), 1.07 * overtone(frequency))
    };
    desk.write(
        "corridor.csv",
        format!(
            "frequency,velocity_min,velocity_max,mode\n{}",
            [25.0, 35.0, 45.0].map(row).concat()
        ),
    );
    desk.run("masw shot.sgy --corridor corridor.csv -o picks.csv -o image.svg");
    assert_mentions(&desk.text("image.svg"), &["the corridor"]);

    let picks = read_curve(desk.path("picks.csv"), Units::Metres).unwrap();
    assert!(picks.len() > 20);
    for pick in picks {
        assert!(pick.mode == 1 && (25.0..=45.0).contains(&pick.frequency), "{pick:?}");
        assert_close(pick.velocity, overtone(pick.frequency), 0.02);
    }

    desk.write("empty.csv", "frequency,min,max\n10,2000,2500\n40,2000,2500\n");
    assert_mentions(
        &desk.run("masw shot.sgy --corridor empty.csv").err,
        &["no ridge lies inside --corridor"],
    );
    desk.write("one.csv", "frequency,velocity\n10,300\n20,250\n40,200\n");
    desk.refuses("masw shot.sgy --corridor one.csv", &["one curve", "velocity_min"]);
}

#[test]
fn a_corridor_is_read_in_each_of_its_forms() {
    let desk = Desk::new();
    let expected =
        Corridor::new(&[(5.0, 250.0), (50.0, 125.0)], &[(5.0, 500.0), (50.0, 250.0)]).unwrap();
    for text in [
        "frequency_hz,velocity_min_m_s,velocity_max_m_s\n5,250,500\n50,125,250\n",
        "Period (s);c_low (km/s);c_up (km/s)\n0,2;0,25;0,5\n0,02;0,125;0,25\n",
        "f vmin vmax\n50 125 250\n5 250 500\n",
        "5 250 500\n50 125 250\n",
        "frequency,velocity\n5,250\n50,125\n5,500\n50,250\n",
        "frequency,velocity\n5,250\n50,125\n50,250\n5,500\n",
        "mode,frequency,velocity\n0,5,250\n1,5,500\n0,50,125\n1,50,250\n",
    ] {
        let found = TableReader::new(Units::Metres).corridor(desk.write("corridor.txt", text));
        assert_eq!(found.unwrap().value, expected, "{text}");
    }
}
