//! The few shapes that the charts are made of.

pub const WIDTH: f64 = 480.0;
pub const MARGIN: f64 = 12.0;
/// The page's first route colours, which are apart under the common kinds of colour blindness.
pub const COLOURS: [&str; 12] = [
    "#0072b2", "#d55e00", "#009e73", "#c4619b", "#d69400", "#4a3aa8", "#3fa7dd", "#882255",
    "#84872a", "#1c6b4a", "#9a5fd0", "#8c5a33",
];
/// About what fits the width.
const LONGEST_TEXT: usize = 76;

#[derive(Default)]
pub struct Svg(String);

impl Svg {
    /// `anchor` is `start`, `middle` or `end`.
    pub fn text(&mut self, [x, y]: [f64; 2], anchor: &str, text: &str) {
        let more = if text.chars().count() > LONGEST_TEXT { "…" } else { "" };
        let text = escaped(&format!("{text:.LONGEST_TEXT$}{more}"));
        self.0 +=
            &format!("<text x=\"{x:.1}\" y=\"{y:.1}\" text-anchor=\"{anchor}\">{text}</text>\n");
    }

    pub fn grid_line(&mut self, ends: [[f64; 2]; 2]) {
        self.0 += &format!(
            "<polyline points=\"{}\" stroke=\"currentColor\" stroke-opacity=\"0.14\"/>\n",
            points(&ends)
        );
    }

    /// A line in a series' colour. `style` is further attributes.
    pub fn line(&mut self, series: usize, corners: &[[f64; 2]], style: &str) {
        self.shape(
            series,
            &format!("polyline points=\"{}\" fill=\"none\" {style}", points(corners)),
        );
    }

    pub fn bar(&mut self, series: usize, [left, right]: [f64; 2], top: f64, height: f64) {
        let place = format!("x=\"{left:.1}\" y=\"{top:.1}\" width=\"{:.1}\"", right - left);
        self.shape(series, &format!("rect {place} height=\"{height}\" fill-opacity=\"0.2\""));
    }

    pub fn dot(&mut self, series: usize, [x, y]: [f64; 2]) {
        self.shape(series, &format!("circle cx=\"{x:.1}\" cy=\"{y:.1}\" r=\"2\" fill=\"none\""));
    }

    fn shape(&mut self, series: usize, element: &str) {
        let series = series % COLOURS.len();
        self.0 += &format!(
            "<{element} class=\"series-{series}\" color=\"{}\" stroke=\"currentColor\"/>\n",
            COLOURS[series]
        );
    }

    pub fn finish(self, title: &str, height: f64) -> String {
        format!(
            "<svg xmlns=\"http://www.w3.org/2000/svg\" viewBox=\"0 0 {WIDTH} {height}\" \
             width=\"{WIDTH}\" height=\"{height}\" role=\"img\" color=\"#1a1f2b\" \
             fill=\"currentColor\" font-family=\"sans-serif\" font-size=\"11\" \
             stroke-linejoin=\"round\">\n<title>{}</title>\n\
             <rect class=\"paper\" width=\"100%\" height=\"100%\" fill=\"#fff\"/>\n{}</svg>\n",
            escaped(title),
            self.0
        )
    }
}

fn points(corners: &[[f64; 2]]) -> String {
    corners.iter().map(|[x, y]| format!("{x:.1},{y:.1}")).collect::<Vec<_>>().join(" ")
}

fn escaped(text: &str) -> String {
    let is_forbidden =
        |letter: char| letter.is_control() || matches!(letter, '\u{fffe}' | '\u{ffff}');
    text.replace('&', "&amp;").replace('<', "&lt;").replace('>', "&gt;").replace(is_forbidden, " ")
}
