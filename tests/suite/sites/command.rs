//! `invert` on records: what it reports, writes and refuses.

use super::survey::{DT, Flaws, clean_shot, plain_site, recorded};
use crate::support::*;
use serde_json::json;
use wavetrain::{Component, Gather, Units, read_model};

#[test]
fn a_shot_gives_a_class_a_page_and_layers_that_the_data_resolve() {
    let desk = Desk::new();
    std::fs::copy(data("shots/bedrock_2.sgy"), desk.path("a<b>.sgy")).unwrap();
    let report = desk.json("invert 'a<b>.sgy' -o model.csv -o page.svg -o page.png");

    // 14 m of soil at 210 m/s lie on rock, and Vs30 is 415 m/s.
    let classes =
        json!({"nehrp": "C", "eurocode8": "E", "nehrp_range": ["C"], "eurocode8_range": ["E"]});
    assert_eq!(report["site_class"], classes);
    let shot = &report["shots"][0];
    assert_eq!([&shot["title"], &shot["reversed_channels"]], [&json!("a<b>.sgy"), &json!([21])]);
    assert_at_most("the misfit", number(&shot["misfit"]), 0.01);

    // The geophones are 4 m apart, and no wave is shorter.
    let model = read_model(desk.path("model.csv"), Units::Metres).unwrap();
    let (rock, soils) = model.layers().split_last().unwrap();
    assert!(soils.iter().all(|layer| layer.thickness >= 4.0 / 3.0), "{model:?}");
    assert_close(model.average_vs(30.0), number(&report["vs30_m_s"]), 1e-5);
    assert_close(rock.vs, 1333.0, 0.15);

    let vs30 = format!("Vs30 {:.0} m/s", number(&report["vs30_m_s"]));
    let words =
        [&vs30, "NEHRP: C", "Eurocode 8: E", "Record: a&lt;b&gt;.sgy", "Synthetic", "image"];
    assert_mentions(&desk.text("page.svg"), &words);
    assert_eq!(desk.picture("page.png").dimensions(), (1600, 2260));
}

#[test]
fn a_text_record_and_a_curve_are_told_apart_and_fitted_together() {
    let desk = Desk::new();
    let clean = clean_shot(&plain_site(), &series(6.0, 4.0, 12), 20.0, Component::Z);
    let shot = recorded(&clean, &Flaws { noise: 0.01, ..Flaws::default() }, &mut seeded(3));
    let row = |sample: usize| {
        Vec::from_iter(shot.traces().map(|trace| trace.samples[sample].to_string())).join(" ")
    };
    desk.write("shot.txt", Vec::from_iter((0..shot.trace(0).samples.len()).map(row)).join("\n"));
    desk.write("passive.txt", "3 362\n4 355\n5 348\n");

    desk.refuses("invert shot.txt", &["--dt"]);
    let report = desk.json("invert shot.txt passive.txt --dt 0.002 --offsets 6:50");
    assert_eq!(report["shots"].as_array().unwrap().len(), 1);
    assert_close(number(&report["vs30_m_s"]), plain_site().average_vs(30.0), 0.05);
    assert!(number(&report["resolved_depth_m"]) > 55.0);
    desk.refuses("invert passive.txt --band 5:20", &["--band", "are curves"]);
}

#[test]
fn what_cannot_be_fitted_is_refused_or_warned_of() {
    let desk = Desk::new();
    let mut random = seeded(4);
    let cells = (0..24 * 600).map(|_| normal(&mut random) as f32).collect();
    Gather::new(DT, &series(5.0, 2.0, 24), cells).unwrap().save(desk.path("noise.sgy")).unwrap();
    desk.refuses("invert noise.sgy", &["no surface wave", "--offsets"]);

    clean_shot(&plain_site(), &series(6.0, 4.0, 12), 20.0, Component::Z)
        .save(desk.path("shot.sgy"))
        .unwrap();
    desk.refuses("invert shot.sgy --sphere", &["flat ground"]);
    desk.refuses("invert shot.sgy --layers 0", &["layers"]);
    desk.refuses("invert shot.sgy --band 400:500", &["Nyquist"]);
    desk.refuses("invert shot.sgy -o shot.sgy", &["shot.sgy"]);
    desk.run(
        "render hammer --set receivers.distances.count=12 --set receivers.quantity=strain_rate \
         --set receivers.component= --set receivers.gauge_length=2 -o fibre.npy",
    );
    desk.refuses("invert fibre.npy", &["ground's motion"]);

    let ran = desk.run("invert shot.sgy noise.sgy --vs 600:900 --layers 2");
    assert_mentions(&ran.err, &["noise.sgy is left out", "no model fits shot.sgy"]);
}

#[test]
fn of_three_components_only_those_that_were_struck_are_fitted() {
    let desk = Desk::new();
    plain_site().save(desk.path("site.csv")).unwrap();
    desk.run(
        "render hammer --set method=complete --set medium.file=site.csv --set time.samples=700 \
         --set 'source.force=[0, 0.05, 1]' --set receivers.component=zrt \
         --set 'receivers.distances={first=6,last=39,count=12}' -o shot.sgy",
    );
    let ran = desk.succeeds("cat shot.sgy | wavetrain invert - --json");
    assert_mentions(&ran.err, &["component T is left out"]);
    let report: serde_json::Value = serde_json::from_str(&ran.out).unwrap();
    let shots = report["shots"].as_array().unwrap();
    assert_eq!(
        Vec::from_iter(shots.iter().map(|shot| shot["component"].as_str().unwrap())),
        ["z", "r"]
    );
    assert_close(number(&report["vs30_m_s"]), plain_site().average_vs(30.0), 0.05);
}
