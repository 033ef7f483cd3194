# Draws the curves that the experiments left in the current folder.
set encoding utf8
set style data lines
set border 3 linecolor "#555555"
set tics nomirror out scale 0.5, 0
set key reverse Left samplen 2
set lmargin 9

methods = "STD ROE TAHO AHO2p WB-GT TAHO_D KINETIC2"
colours = "#d55e00 #009e73 #0072b2 #e69f00 #cc79a7 #56b4e9 #7b3294"
do for [n = 1:words(methods)] {
    set linetype n linecolor rgb word(colours, n) linewidth 2 pointtype 7 pointsize 0.8
}
set linetype 10 linecolor "black" linewidth 1.5 dashtype 2
set linetype 11 linecolor "#666666" linewidth 1 dashtype 3
colour(method) = sum [n = 1:words(methods)] (word(methods, n) eq method ? n : 0)
picture = 'set terminal pngcairo size width,height font ",10" noenhanced; set output name.".png"'
heading = 'set label 1 about at screen 0.02, screen 1 - 14. / height font ",12"'
legend = 'set key at screen 0.98, screen 1 - 14. / height right center vertical maxrows 1'
file(method, kind) = run."-".method.".".kind

# Column c of each method's last profile, and the reference in the next column.
curves = 'for [m in shown] file(m, "profile") using 1:(scale * column(c)) title m linetype colour(m), \
    file("STD", "profile") using 1:(scale * column(c + 1)) title "converged" linetype 10'
do for [name in "linear_alpha1 linear_alpha0 jin_xin_traffic jin_xin_burgers three_velocity"] {
    if (name eq "linear_alpha1") {
        about = "Linear, α = 1, Δx = 0.2"; run = name."-points-0.2"
        shown = "STD ROE AHO2p TAHO"; middle = 450; span = 60
    }
    if (name eq "linear_alpha0") {
        about = "Linear, α = 0, Δx = 0.08; here TAHO is ROE"; run = name."-points-0.08"
        shown = "STD WB-GT TAHO"; middle = 0; span = 60
    }
    if (name eq "jin_xin_traffic") {
        about = "2×2, F = u − u², Δx = 0.1, from cell averages"; run = name."-averages-0.1"
        shown = "STD ROE TAHO"; middle = 450; span = 200
    }
    if (name eq "jin_xin_burgers") {
        about = "2×2, F = u²/2, Δx = 0.1, from cell averages; here TAHO is ROE"
        run = name."-averages-0.1"
        shown = "STD TAHO"; middle = 0; span = 240
    }
    if (name eq "three_velocity") {
        about = "3×3, F = u − u², Δx = 0.1"; run = name."-points-0.1"
        shown = "STD ROE TAHO"; middle = 450; span = 150
    }
    labels = name eq "three_velocity" ? "u Z₁ Z₂" : "u Z"
    width = 1080; height = 30 + 260 * words(labels)
    @picture
    @heading; set multiplot layout words(labels),3 title " " font ",18"
    do for [row = 1:words(labels)] {
        label = (row > 1 ? "10⁴ " : "").word(labels, row)
        scale = row > 1 ? 1e4 : 1; c = 2 * row
        stats file("STD", "profile") using 1:(abs(column(c + 1))) nooutput
        peak = STATS_pos_max_y
        if (row == 1) { @legend } else { unset key }
        set xlabel "x"; set xtics span / 2; set format y "%h"
        set title label." at t = 450"
        plot [middle - span:middle + span] @curves

        unset key; unset label 1; set xtics 5
        set title label." near its peak"
        reach = span / (name[1:6] eq "linear" ? 9. : 24.)
        plot [peak - reach:peak + reach] @curves

        if (row < 3) {
            set xtics (10, 30, 100, 450); set xlabel "t"; set format y "1e%T"
            set title "largest error in ".(row == 1 ? "u" : words(labels) > 2 ? "Z₁ and Z₂" : "Z")
            # Dotted lines through the last errors have the slopes that the paper predicts.
            stats file("STD", "errors") using 1:(column(row + 1)) nooutput name "STD"
            stats file("TAHO", "errors") using 1:(column(row + 1)) nooutput name "TAHO"
            set logscale xy
            plot [9.9:450] for [m in shown] file(m, "errors") using 1:(column(row + 1)) \
                linetype colour(m), STD_min_y * (450 / x)**(row / 2.) linetype 11, \
                TAHO_min_y * (450 / x)**(row / 2. + 0.5) linetype 11
            unset logscale
        }
    }
    unset multiplot
}

name = "refinement"; width = 1080; height = 300
@picture
set multiplot layout 1,4 title "Linear, α = 1: u near its peak at t = 450" font ",12"
set xlabel "x"; set xtics 5; set format y "%h"; set lmargin 7
shown = "STD ROE AHO2p TAHO"; c = 2; scale = 1
do for [dx in "0.1 0.05 0.025 0.0125"] {
    run = "linear_alpha1-points-".dx
    set title "Δx = ".dx
    if (dx eq "0.0125") { set key default; set key inside bottom center samplen 2 } else { unset key }
    plot [444:456] [0.031:0.0415] @curves
}
unset multiplot

name = "methods"; width = 1080; height = 400
@picture
set multiplot layout 1,2 title "F = u − u², from cell averages: the largest error in u" font ",12"
set logscale xy; set format y "1e%T"; set lmargin 9; set grid linetype 11
shown = "STD ROE TAHO TAHO_D KINETIC2"
run = "jin_xin_traffic-averages-0.1"
set title "against time, with Δx = 0.1"; set xlabel "t"; set xtics (10, 30, 100, 450)
set key default; set key inside bottom left reverse Left samplen 2
plot [9.9:450] for [m in shown] file(m, "errors") using 1:2 title m linetype colour(m)

do for [m in shown] {
    set table "cost-".m.".errors"
    plot for [dx in "0.8 0.4 0.2 0.1"] "jin_xin_traffic-averages-".dx."-".m.".errors" \
        using 4:2 every ::44 with table
    unset table
}
run = "cost"
set title "at t = 450 against cost, with Δx = 0.8, 0.4, 0.2 and 0.1"
set xlabel "cell updates"; set xtics autofreq; set format x "1e%T"; unset key
plot [1e6:2e8] for [m in shown] file(m, "errors") using 1:2 with linespoints linetype colour(m)
unset multiplot
