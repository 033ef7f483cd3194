# Draws what examples/demo.c wrote: gnuplot -c examples/demo.gp PROFILES PICTURE
set terminal pngcairo size 1320,420 font ",11"
set output ARG2
set encoding utf8
set multiplot layout 1,3 title "The paper's 3×3 problem at T = 450, with Δx = 0.1"
set style data lines
set linetype 2 linecolor "#d55e00" linewidth 2
set linetype 3 linecolor "#009e73" linewidth 2
set linetype 4 linecolor "#0072b2" linewidth 2
set linetype 5 linecolor "black" linewidth 2 dashtype 2
set key autotitle columnhead top left reverse Left samplen 2
set xlabel "x"

set title "u"
set xtics 100
plot [250:620] for [n = 2:5] ARG1 using 1:n linetype n

set title "u near its peak"
set xtics 10
unset key
plot [422:454] for [n = 2:5] ARG1 using 1:n linetype n

set title "u less the converged solution"
set format y "%.1e"
set xtics 100
plot [250:620] for [n = 2:4] ARG1 using 1:(column(n) - $5) linetype n
unset multiplot
