//! Keys go to the field that has the focus, or else to the hotkeys, however fast they come.

use crate::support::desktop::Desktop;
use crate::support::lab;
use crate::support::truth::largest_difference;

#[test]
fn no_typed_key_is_a_hotkey_and_no_hotkey_after_escape_is_lost() {
    let lab = lab();
    let mut desktop = Desktop::new(&lab).launch("scene=flat --capture-size 64x64");
    desktop.press("ctrl+Return");

    // Each field turns non-empty, and one empty again.
    let [title, caption, formula] = [
        "A sphere of 2 halves",
        "Press f, s and 3; look.",
        "uv = (s, t) / q",
    ];
    desktop.press("t");
    desktop.type_text(title);
    desktop.press("--delay 0 Tab x BackSpace BackSpace");
    desktop.type_text(caption);
    desktop.press("Tab");
    desktop.type_text(formula);
    desktop.press("--delay 0 Escape f j Escape f ctrl+shift+s");
    desktop.wait_for_log("Saved captures/figure-001.toml");
    desktop.quit();

    let saved = std::fs::read_to_string(lab.path("captures/figure-001.toml")).unwrap();
    let words = format!("title = {title:?}\ncaption = {caption:?}\nformula = {formula:?}\n");
    assert!(
        saved.contains(&words)
            && saved.ends_with("[settings]\nscene = \"flat\"\nfilter = \"quintic\"\n"),
        "{saved}"
    );
}

#[test]
fn key_1_after_key_2_gives_the_picture_of_key_1_alone() {
    let lab = lab();
    let mut desktop = Desktop::new(&lab).launch("--preset trilinear --size 200x120");
    let [alone, lit, after] = ["1", "2", "5 3 1"].map(|keys| {
        desktop.press(keys);
        lab.open_image(&desktop.capture())
    });
    assert!(largest_difference(&alone, &after) == 0 && largest_difference(&alone, &lit) > 20);
    desktop.quit();
}
