lattice sc 0.5
region low block INF INF INF INF INF 1.6
variable stiffer equal 1+0.01*(step%9)
group low dynamic second region low every 4
fix chain first npt temp 1.2 1.2 0.5 x -5 -5 3
fix piston second npt/langevin 0 0 -5 -5 3 piston 30 gamma0 0 gammav 3 direction y
fix rest third gjf 0.9 0.9 0.6 4 rng uniform tally yes
fix bath low langevin 1.1 1.1 1.5 77
fix tie ends spring/self 0.4
fix pull ends spring tether 2 1 1 NULL 0
fix push ends addforce 0.05 0 0
fix wall all wall/harmonic zlo EDGE 5 1 1.2 zhi EDGE 5 1 1.2
fix keep second temp/rescale 7 1.1 1.1 0 0.3
fix tune all adapt 3 bond harmonic k 1 v_stiffer atom charge v_stiffer scale yes
compute drift all msd com yes
compute vacf all vacf
compute layers all chunk/atom bin/1d z lower 2 ids nfreq
compute types all chunk/atom type
compute type_drift all msd/chunk types
compute ke all ke/atom
fix time all ave/time 2 4 10 c_drift[4] c_vacf[4] c_type_drift[1][4] f_keep f_tie f_pull f_wall ave window 3 file job.mean
fix layers all ave/chunk 2 5 10 layers vx ave running
fix histo all ave/histo 2 4 10 0 6 4 c_ke ave running mode vector
fix delays all ave/correlate 2 4 10 c_thermo_temp ave running
fix series all vector 5 c_thermo_press
