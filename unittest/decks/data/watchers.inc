# One of every fix and compute that carries something from step to step, on melt10.inc. Files end in ${tag}.
group heads type 1
fix extra all property/atom d_mark q
fix move all nve
fix bath all langevin 1.1 1.1 1.5 77
fix centre all recenter INIT NULL NULL
fix tie heads spring/self 0.4
fix pull heads spring tether 2 1 1 NULL 0
fix push heads addforce 0.05 0 0
fix_modify push energy yes
fix keep all temp/rescale 7 1.1 1.1 0 0.3
variable stiffer equal 1+0.001*(step%9)
fix tune all adapt 3 bond fene k 1 v_stiffer atom charge v_stiffer scale yes
compute drift all msd com yes
compute wander heads msd average yes
compute vacf all vacf
compute chains all chunk/atom molecule
compute chain_drift all msd/chunk chains
compute layers all chunk/atom bin/1d z lower 2.5 ids nfreq
compute first all chunk/atom bin/1d x lower 3 ids once compress yes
compute ke all ke/atom
variable energy equal pe
fix time all ave/time 2 4 10 c_drift[4] c_wander[4] c_vacf[4] f_keep f_tie f_pull v_energy ave running file time.${tag} format " %.17g"
fix rows all ave/time 5 2 20 c_chain_drift[4] mode vector ave window 2 file rows.${tag} format " %.17g" overwrite
fix layers all ave/chunk 2 5 10 layers vx temp ave running file layers.${tag} format " %.17g"
fix first all ave/chunk 2 4 10 first d_mark q file first.${tag} format " %.17g" overwrite
fix histo all ave/histo 2 4 10 0 6 12 c_ke ave running mode vector file histo.${tag} overwrite
fix delays all ave/correlate 2 4 10 c_thermo_temp ave running file delays.${tag} overwrite
compute shift all displace/atom
fix start heads store/state 0 xu c_ke com yes
fix lately all store/state 8 vx
fix means all ave/atom 3 4 15 c_shift[4] f_lately
compute kept all reduce sumsq f_start[*] f_means[*]
fix long all ave/correlate/long 1 10 c_thermo_temp c_kept[*] nlen 4 file long.${tag} overwrite
fix series all vector 5 c_thermo_press
