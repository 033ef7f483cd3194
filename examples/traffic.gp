# Draws what examples/traffic.c printed: gnuplot -c examples/traffic.gp PROFILE PICTURE
set terminal pngcairo size 880,340 font ",11"
set output ARG2
set encoding utf8
set multiplot
set border 3 linecolor "#555555"
set tics nomirror out
unset key

set origin 0, 0
set size 0.3, 1
set title "The jam at t = 0"
set xlabel "x"
set ylabel "u"
set xtics 1
set ytics 0.25
set samples 401
jam(x) = x * x < 1 ? 1 - x * x : 0
plot [-2:2] [0:1.05] jam(x) with filledcurves y=0 fillcolor "#f7dfcc", \
                     jam(x) linecolor "#d55e00" linewidth 2

set origin 0.3, 0
set size 0.7, 1
set title "At t = 450, from one call of taho\\_solve"
unset ylabel
set xtics 50
set ytics 0.0025
plot [240:640] [0:0.0105] ARG1 with filledcurves y=0 fillcolor "#cce3f0", \
                          ARG1 with lines linecolor "#0072b2" linewidth 2
unset multiplot
