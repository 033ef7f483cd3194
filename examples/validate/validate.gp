# Draws what validate.c wrote, into the same folder: gnuplot -c examples/validate/validate.gp FOLDER
set encoding utf8
set border 3 linecolor "#555555"
set tics nomirror out font ",9"
set linetype 1 linecolor "#0072b2" linewidth 2
set linetype 2 linecolor "#d55e00" linewidth 2
set style line 9 linecolor "black" pointtype 6 pointsize 0.6
set offsets 0, 0, graph 0.05, 0
unset key

# A panel is a line for each of k components, and circles for every nth point of the reference.
panel(name, heading, across, up, k, nth, tick) = sprintf( \
    'set xtics %g; set title "%s"; set xlabel "%s" offset 0,0.5; set ylabel "%s"; file = "%s/%s.txt"; \
     plot for [c = 1:%d] file index 0 using 1:c+1 with lines linetype c, \
          for [c = 1:%d] file index 1 every %d using 1:c+1 with points linestyle 9', \
    tick, heading, across, up, ARG1, name, k, k, nth)

sod = panel("sod", "Sod's shock tube", "x", "density", 1, 4, 0.25)
dam = panel("dam_break", "Dam break", "x", "depth", 1, 4, 2.5)
dry = panel("dry_dam_break", "Dam break onto a nearly dry bed", "x", "depth", 1, 4, 2.5)
green = panel("green_light", "Traffic at a green light", "x", "density", 1, 4, 0.5)
red = panel("red_light", "Traffic at a red light", "x", "density", 1, 4, 0.5)
lane = panel("lane_drop", "Traffic at a lane drop", "x", "density", 1, 4, 0.5)
linear = panel("column", "Chromatography, linear", "t", "outlet", 1, 2, 20)
langmuir = panel("langmuir", "Chromatography of two solutes", "t", "outlet", 2, 2, 10)
reed = panel("reed", "Neutrons in Reed's slab", "x", "scalar flux", 1, 3, 2)
radiation = "set xrange [0:5]; ".panel("su_olson", "Su and Olson's radiation", "x", "energy", 1, 1, 1). \
            "; set xrange [*:*]"
tumbling = panel("tumbling", "Bacteria that run and tumble", "x", "density", 1, 2, 1)

set terminal pngcairo size 1080,600 font ",11"
draw(picture, panels) = sprintf( \
    'set output "%s/%s.png"; set multiplot layout 2,3; \
     do for [name in "%s"] { eval value(name) }; unset multiplot', ARG1, picture, panels)
eval draw("shocks", "sod dam dry green red")
eval draw("media", "linear langmuir reed radiation tumbling lane")
eval draw("problems", "sod dry lane langmuir reed tumbling")
