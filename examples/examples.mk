# The examples, against the library of this tree. examples/Makefile builds them against an
# installed one.

# Each examples/NAME.c is a program.
$(BUILD)/examples/%: examples/%.c $(BUILD)/libtaho.a
	@mkdir -p $(@D)
	$(COMPILE) $(LDFLAGS) $< $(BUILD)/libtaho.a $(LIBS) -o $@
