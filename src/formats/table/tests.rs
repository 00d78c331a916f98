use super::*;

/// The header and the rows, with names in brackets.
fn shown(text: &str) -> String {
    let table = read(text).unwrap_or_else(|error| panic!("{text:?}: {}", error.message));
    let cell = |value: &Value| if let Value::Name(name) = value { format!("[{name}]") } else { value.to_string() };
    let rows: Vec<String> = table.list.rows().map(|row| row.iter().map(cell).collect()).collect();
    format!("{}: {}", table.columns.join("/"), rows.join(" "))
}

#[test]
fn every_layout_gives_the_same_rows() {
    for text in [
        "who,age\nann,30\nbob,-4",
        "who;age\r\nann;30,0\r\nbob;−4\r\n;\r\n",
        "who\tage\t\n\nann\t+30\t\n\nbob\t-4\t\n",
        "who,notes,age\nann,,30\nbob,,-4\n",
        "```csv\nwho,age\nann,3.00E+01\nbob,-4E+00\n```\n",
        "sep=|\nwho|age\nann|30\nbob|-4\n",
        " who , \"age\" \n \"ann\" , 30 \nbob,\"-4\"\n",
        "Guests, by age\n\nwho;age\nann;30\nbob;-4\n",
        ",Guests,\n,,\n,who,age\n,ann,30\n,bob,-4\n",
    ] {
        assert_eq!(shown(text), "who/age: [ann]30 [bob]-4", "{text:?}");
        assert!(read(text).unwrap().warnings.is_empty(), "{text:?}");
    }
}

#[test]
fn a_cell_keeps_its_text() {
    assert_eq!(shown("who\nann\nLee, Bo\n007\na | !b # c\n"), "who: [ann] [Lee, Bo] [007] [a | !b # c]");
    assert_eq!(shown("a,b\n\"x, \"\"y\"\"\",\"1\r\n2\"\n5\" nail,e\u{301}\n"), "a/b: [x, \"y\"][1\n2] [5\" nail][é]");
    assert_eq!(shown("a,b\n"), "a/b: ");
    assert_eq!(shown("n\n1.23E+11\n1.25E+01\nE+0\n3E5\n"), "n: [1.23E+11] [1.25E+01] [E+0] [3E5]");
}

#[test]
fn one_column_may_have_remarks_or_a_fence_around_it() {
    for text in ["# Exported: today\n# Source: the club\n# By: me\nwho\nann\n", "```\nwho\nann\n```"] {
        assert_eq!(shown(text), "who: [ann]", "{text:?}");
        assert!(read(text).unwrap().warnings.is_empty(), "{text:?}");
    }
}

#[test]
fn a_bad_row_is_refused_with_its_line() {
    for (text, line, reason) in [
        ("a,b\r\n\r\nx,y\r\n\r\nz\r\n", 5, "nothing in the column `b`"),
        ("sep=;\na;b\n\"x\ny\";z\n;w\n", 5, "nothing in the column `a`"),
        ("```\na,b\nx,\ny,z\n```\n", 3, "nothing in the column `b`"),
        ("a,b\nx,y,z\n", 2, "`z` is in column 3"),
        ("a,\nx,\ny,\nz,note\n", 4, "`note` is in column 2"),
        ("a,b\nx,\"y\nz,w\n", 2, "never closed"),
        ("a,b\nx,\"y\nz,\"w\"\n", 2, "after its closing quote"),
    ] {
        let error = read(text).err().expect(text);
        assert!(error.message.contains(reason), "{text:?}: {}", error.message);
        assert_eq!(error.place.unwrap().line.0, line, "{text:?}");
    }
}

#[test]
fn what_may_be_misread_gets_a_warning() {
    for (text, reason) in [
        ("ann,bob\nbob,cy\n", "`bob` is also in line 2"),
        ("ann,3\nbob,4\n", "`3` is a number"),
        (",who,with\nx,ann,bob\ny,cy,dev\n", "passed over as a title"),
        ("Guests\n\nwho\nann\n", "`who` for data"),
        ("Guests\nof May\n\nwho\nann\n", "`of May` for data"),
        ("Guests, May\n\nwho\nann\n", "`who` for data"),
        ("who\nann\n#REF!\n", "looks like an error"),
        ("who,age\na,1\nb,n/a\nc,3\nd,4\n", "all else in the column `age`"),
        ("who,age\na,1\nb,2\nTotal,3\n", "looks like a total"),
        ("# exported today\nwho\nann\n", "`who` for data"),
        ("who;x\nann;1.000\n", "`1.000` is read as a name"),
    ] {
        let warnings = read(text).unwrap().warnings;
        assert!(warnings.iter().any(|warning| warning.message.contains(reason)), "{text:?}: {warnings:?}");
    }
}

#[test]
fn random_cells_read_back_and_random_text_never_panics() {
    let mut rng = fastrand::Rng::with_seed(1);
    let mut noise =
        |len| -> String { (0..len).map(|_| rng.choice(" ,;\t\n\"é1".chars().collect::<Vec<_>>()).unwrap()).collect() };
    for separator in [b',', b';', b'\t'].repeat(200) {
        let _ = read(&noise(12));
        let cells: Vec<String> = (0..6).map(|_| format!("a{}z", noise(3))).collect();
        let mut writer = csv::WriterBuilder::new().delimiter(separator).from_writer(Vec::new());
        writer.write_record(["one", "two"]).unwrap();
        cells.chunks(2).for_each(|row| writer.write_record(row).unwrap());
        let text = String::from_utf8(writer.into_inner().unwrap()).unwrap();
        let list = read(&text).expect(&text).list;
        assert_eq!(list.rows().flatten().map(Value::to_string).collect::<Vec<_>>(), cells, "{text:?}");
    }
}
