//! Models of whole planets, in every format.

use super::reading::{assert_warnings, case, loaded_model};
use crate::support::*;
use wavetrain::{Units, read_model};

/// The same Earth: a crust and a mantle, and a core from 2891 km.
const EARTHS: [&str; 4] = [
    "h_km,vp_km_s,vs_km_s,rho\n35,6,3.5,2.7\n2856,8,4.5,3.3\n2260,9,0,11\n0,11,3.6,13\n",
    "top_km,vp_km_s,vs_km_s,rho\n0,6,3.5,2.7\n35,8,4.5,3.3\n2891,9,0,11\n",
    "Depth,Density,Vp,Vs\n0,2.7,6,3.5\n35,2.7,6,3.5\n35,3.3,8,4.5\n2891,3.3,8,4.5\n2891,11,9,0\n",
    "radius,rho,vp,vs\n0,11000,9000,0\n3480e3,11000,9000,0\n3480e3,3300,8000,4500\n\
     6336e3,3300,8000,4500\n6336e3,2700,6000,3500\n6371e3,2700,6000,3500\n",
];

#[test]
fn a_planet_is_cut_above_its_core_in_every_table() {
    for text in EARTHS {
        let loaded = loaded_model(text, None).expect(text);
        let layers = loaded.value.layers();
        assert!(loaded.value.is_spherical(), "{text}");
        assert_eq!((layers[0].thickness, layers[0].vs), (35e3, 3500.0), "{text}");
        assert!(layers[1..].iter().all(|layer| layer.vs == 4500.0), "{text}");
        assert_warnings(&loaded.warnings, &[], text);
    }
}

#[test]
fn the_sample_planets_give_their_velocities() {
    for (name, velocity) in [("core.mod", 4395.0), ("ocean.nd", 4140.0)] {
        let path = case("earth-models", name);
        let found = Desk::new().json(&format!("dispersion {path:?} --frequencies 0.01 --modes 1"));
        assert_close(number(&found["modes"][0]["phase_velocity_m_s"]), velocity, 2e-4);
        assert_eq!(found["warnings"], serde_json::json!([]));
    }
}

#[test]
fn a_tvel_is_in_kilometres_on_a_sphere_whatever_its_name() {
    let path = case("earth-models", "no_core.tvel");
    let named = read_model(&path, Units::Metres).unwrap();
    assert!(named.is_spherical());
    assert_eq!(named.layers()[0].thickness, 36e3);
    assert_eq!(loaded_model(std::fs::read(path).unwrap(), None).unwrap().value, named);
}

#[test]
fn a_title_and_headings_make_no_tvel() {
    let text = "Mantle\ndepth vp vs rho\n0 6 3.5 2.7\n35 6 3.5 2.7\n35 8 4.5 3.3\n1500 8 4.5 3.3\n";
    assert!(!loaded_model(text, None).unwrap().value.is_spherical());
}

#[test]
fn another_planet_has_its_own_radius_or_a_warning() {
    let with_core =
        |end: f64| format!("0 6 3.5 2.7\n900 6 3.5 2.7\nmolten layer\n900 5 0 4\n{end} 6 0 6\n");
    let solid = "0 6 3.5 2.7\n20 6 3.5 2.7\nmantle\n20 8 4.5 3.3\n1560 8 4.5 3.3\n";
    let layers = "h_km,vp_km_s,vs_km_s,rho\n20,6,3.5,2.7\n880,8,4.5,3.3\n500,5,0,6\n0,6,3,7\n";
    let cases: [(&str, f64, &[&str]); 4] = [
        (&with_core(3389.5), 3389.5, &[]),
        (&with_core(1821.0), 1821.0, &["at 1821 km, is taken as the centre"]),
        (solid, RADIUS_KM, &["ends at 1560 km, but the Earth's radius is used"]),
        (layers, RADIUS_KM, &["core begins at 900 km, unlike the Earth's"]),
    ];
    for (text, radius_km, warnings) in cases {
        let loaded = loaded_model(text, None).unwrap();
        assert_close(loaded.value.radius().unwrap(), 1e3 * radius_km, 1e-12);
        assert_warnings(&loaded.warnings, warnings, text);
    }

    let desk = Desk::new();
    desk.write("moon.nd", solid);
    let given = desk.json("dispersion moon.nd --units km --radius 1560 --periods 20 --modes 1");
    assert_eq!(given["warnings"], serde_json::json!([]));
    desk.refuses("dispersion moon.nd --radius 1560", &["past the centre", "check the units"]);
    desk.write("mars.nd", with_core(3389.5));
    let ran = desk.run("dispersion mars.nd --units km --radius 4000 --periods 20 --modes 1");
    assert_mentions(&ran.err, &["seems to be 3389.5 km, but 4000 km is used"]);
}

#[test]
fn model96_keeps_another_planets_radius() {
    let desk = Desk::new();
    let moon = model(&[[40e3, 6e3, 3500.0, 2700.0], [0.0, 8e3, 4500.0, 3300.0]]);
    let moon = moon.on_planet(1737e3).unwrap();
    moon.save(desk.path("moon.mod")).unwrap();
    assert_eq!(read_model(desk.path("moon.mod"), Units::Metres).unwrap(), moon);

    let text = desk.text("moon.mod");
    assert_eq!(loaded_model(text.to_lowercase(), None).unwrap().value, moon);
    let error = loaded_model(text.replace("1737 KM", "1737000 M"), None).unwrap_err();
    assert_mentions(&error.to_string(), &["line 8", "RADIUS 1737 KM"]);
}

#[test]
fn a_core_is_found_under_a_buried_ocean() {
    let text = "h_km,vp_km_s,vs_km_s,rho\n3,3.9,2,0.92\n1,1.5,0,1\n2887,8,4.5,3.3\n\
                2260,9,0,11\n0,11,3.6,13\n";
    let model = loaded_model(text, None).unwrap().value;
    assert!(model.is_spherical());
    assert_eq!(model.layers().iter().map(|layer| layer.vs).collect::<Vec<_>>(), [2e3, 0.0, 4500.0]);
}

#[test]
fn water_under_ice_is_no_core() {
    let ice = "0 3900 2000 920\n50 3900 2000 920\n50 1450 0 1000\n90 1450 0 1000\n\
               90 4000 2000 2500\n";
    let model = loaded_model(ice, None).unwrap().value;
    let shear: Vec<f64> = model.layers().iter().map(|layer| layer.vs).collect();
    assert_eq!(shear, [2000.0, 0.0, 2000.0]);
    assert!(!model.is_spherical());
}

#[test]
fn a_mineos_deck_is_named_with_a_way_on_that_works() {
    let rows = "0 11000 9000 0 57823 0 9000 0 1\n3480000 11000 9000 0 57823 0 9000 0 1\n\
                3480000 3300 8000 4500 57823 300 8000 4500 1\n\
                6371000 3300 8000 4500 57823 300 8000 4500 1\n";
    let columns = "radius,density,vp,vs,qkappa,qmu,skip,skip,skip";
    let error = loaded_model(format!("An Earth\n1 1.0 1\n4 0 2\n{rows}"), None).unwrap_err();
    assert_mentions(&error.to_string(), &["Mineos", columns]);

    let loaded = loaded_model(rows, Some(columns)).unwrap();
    assert_eq!((loaded.value.layers()[0].thickness, loaded.value.layers()[0].vs), (2891e3, 4500.0));
    assert_warnings(&loaded.warnings, &[], rows);
}

#[test]
fn model96_names_what_it_holds_and_we_skip() {
    let text = std::fs::read_to_string(case("earth-models", "core.mod")).unwrap();
    let lossy = text.replace("0 0 0 0 1 1", "600 300 0 0.3 1 5");
    assert_warnings(&loaded_model(lossy, None).unwrap().warnings, &["ETAS and FREFS"], "");
}
