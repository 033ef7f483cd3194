# Draws what examples/shocks.c wrote: gnuplot -c examples/shocks.gp PROFILES PICTURE
set terminal pngcairo size 960,360 font ",11"
set output ARG2
set multiplot layout 1,2
set border 3 linecolor "#555555"
set tics nomirror out
set offsets 0, 0, graph 0.05, graph 0.05
set xlabel "x"
do for [n = 0:1] {
    set title n ? "A dam break at t = 2" : "Sod's tube at t = 0.2"
    set ylabel n ? "depth" : "density"
    set xtics n ? 2.5 : 0.25
    plot ARG1 index n using 1:2 with points pointtype 7 pointsize 0.5 linecolor "#0072b2" \
                                title "MUSCL, 400 cells", \
         ARG1 index n using 1:3 with lines linecolor "black" title "exact"
}
unset multiplot
