//! PDF. At 1:100, the pages here have 28.35 points to a metre.

use super::{assert_near, attempt, import};

/// A file with a page for each content. They may use the layer `/L`, called "Dimensions", and the picture `/P`.
pub(super) fn file(pages: &[&str]) -> Vec<u8> {
    let stream = |fields: &str, body: &str| {
        format!(
            "<<{fields}/Length {}>>stream\n{body}\nendstream",
            body.len()
        )
    };
    let kids: String = (0..pages.len())
        .map(|it| format!("{} 0 R ", 5 + 2 * it))
        .collect();
    let mut objects = vec![
        "<</Type/Catalog/Pages 2 0 R/OCProperties<</OCGs[3 0 R]/D<<>>>>>>".into(),
        format!("<</Type/Pages/Count {}/Kids[{kids}]>>", pages.len()),
        "<</Type/OCG/Name(Dimensions)>>".into(),
        stream(
            "/Subtype/Image/Width 2/Height 1/ColorSpace/DeviceGray/BitsPerComponent 8",
            "0z",
        ),
    ];
    for content in pages {
        let resources = "/Resources<</Properties<</L 3 0 R>>/XObject<</P 4 0 R>>>>";
        let contents = objects.len() + 2;
        objects.push(format!(
            "<</Type/Page/Parent 2 0 R/MediaBox[0 0 1600 1600]{resources}/Contents {contents} 0 R>>"
        ));
        objects.push(stream("", content));
    }
    let (mut text, mut table) = (
        String::from("%PDF-1.5\n"),
        String::from("0000000000 65535 f \n"),
    );
    for (number, object) in (1..).zip(&objects) {
        table += &format!("{:010} 00000 n \n", text.len());
        text += &format!("{number} 0 obj\n{object}\nendobj\n");
    }
    let (size, start) = (objects.len() + 1, text.len());
    format!("{text}xref\n0 {size}\n{table}trailer<</Size {size}/Root 1 0 R>>\nstartxref\n{start}\n%%EOF\n").into()
}

/// A room of 10 x 6 m with a gap of 1 m, drawn in metres.
const ROOM: &str = "28.3465 0 0 28.3465 100 100 cm 0.2 w 2 0 m 0 0 l 0 6 l 10 6 l 10 0 l 3 0 l S";
const PAPER: [&str; 2] = ["--scale", "1:100"];

#[test]
fn a_page_is_read_at_its_scale_on_paper_with_its_layers_and_its_clips() {
    let marked = format!("{ROOM} /OC /L BDC 5 0 m 5 6 l S EMC 20 0 1 1 re W n 7 0 m 7 6 l S");
    let place = import(
        "plan.pdf",
        file(&["", &marked]),
        &[&PAPER[..], &["--page", "2"]].concat(),
    );
    place.measures([10.2, 6.2], 0.005);
    place.says("page 2 of 2");
    assert_near(place.area(), 9.8 * 5.8 + 0.2, 0.01);
    assert_eq!((place.all("exit").len(), place.cut_off()), (1, 0.0));
}

#[test]
fn a_scan_a_missing_page_and_a_file_cut_short_are_refused_with_their_cause() {
    let whole = file(&[ROOM]);
    attempt("a.pdf", file(&["1600 0 0 1600 0 0 cm /P Do"]), &[]).fails(1, "to trace it");
    attempt("a.pdf", &whole, &["--page", "3"]).fails(1, "no page 3");
    attempt("a.pdf", &whole[..whole.len() - 200], &[]).fails(1, "cut short");
    attempt("a.wkt", "POLYGON((0 0,9 0,9 9,0 0))", &PAPER).fails(1, "metres per unit");
}

#[test]
fn a_scanned_page_gives_its_picture() {
    use crowdsketch_navcore::import::{Progress, scan};
    let pages = file(&[ROOM, "1600 0 0 1600 0 0 cm /P Do"]);
    assert!(scan(&pages, 1, &Progress::default()).is_none());
    let picture = scan(&pages, 2, &Progress::default()).unwrap();
    assert_eq!((picture.size, picture.turns), ([2, 1], 0));
    assert_eq!(
        [picture.bytes[0], picture.bytes[picture.bytes.len() - 1]],
        *b"0z"
    );
}
