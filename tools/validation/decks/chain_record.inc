# Records the centre, the size, the kinetic temperature and the Rouse modes of the chain.
run             $(round(v_settle/dt))

compute         centre all com
compute         size all gyration
compute         chain all chunk/atom molecule
compute         modes all rouse ${modes} chain
variable        stride equal $(round(v_interval/dt))
variable        kinetic equal 2*ke(all)/(3*atoms)
fix             shape all ave/time ${stride} 1 ${stride} c_centre[*] c_size v_kinetic file ${name}.txt format " %.10g"
fix             modes all ave/time ${stride} 1 ${stride} c_modes[*] mode vector file ${name}.modes
run             $(round(v_duration/dt))
