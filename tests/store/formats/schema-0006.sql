BEGIN TRANSACTION;
CREATE TABLE alembic_version (
	version_num VARCHAR(32) NOT NULL, 
	CONSTRAINT alembic_version_pkc PRIMARY KEY (version_num)
);
INSERT INTO "alembic_version" VALUES('0006');
CREATE TABLE amounts (
	dataset_id INTEGER NOT NULL, 
	position INTEGER NOT NULL, 
	component TEXT NOT NULL, 
	basis TEXT NOT NULL, 
	unit TEXT, 
	solvent TEXT, 
	reference_temperature DOUBLE, 
	CONSTRAINT pk_amounts PRIMARY KEY (dataset_id, position), 
	CONSTRAINT ck_amounts_basis CHECK (basis = 'molality' OR basis = 'mass_fraction' OR basis = 'mole_fraction' OR basis = 'molarity' OR basis = 'salinity' OR basis = 'amount_content' OR basis = 'mass_concentration' OR basis = 'mass_ratio' OR basis = 'mole_ratio'), 
	CONSTRAINT fk_amounts_dataset_id FOREIGN KEY(dataset_id) REFERENCES datasets (id) ON DELETE CASCADE
);
INSERT INTO "amounts" VALUES(46,0,'CaCl2','molality',NULL,NULL,NULL);
INSERT INTO "amounts" VALUES(47,0,'NaCl','molality','mol/kg',NULL,NULL);
INSERT INTO "amounts" VALUES(48,0,'NaCl','molality','mol/kg',NULL,NULL);
INSERT INTO "amounts" VALUES(49,0,'LiBr','mass_fraction','%',NULL,NULL);
CREATE TABLE brinedb_meta (
	name TEXT NOT NULL, 
	value TEXT NOT NULL, 
	CONSTRAINT pk_brinedb_meta PRIMARY KEY (name)
);
INSERT INTO "brinedb_meta" VALUES('version','0.1.0');
INSERT INTO "brinedb_meta" VALUES('bundle','trimmed');
CREATE TABLE check_values (
	correlation_id INTEGER NOT NULL, 
	position INTEGER NOT NULL, 
	temperature DOUBLE, 
	pressure DOUBLE, 
	composition DOUBLE, 
	value DOUBLE NOT NULL, 
	tolerance DOUBLE NOT NULL, 
	origin TEXT NOT NULL, 
	CONSTRAINT pk_check_values PRIMARY KEY (correlation_id, position), 
	CONSTRAINT ck_check_values_tolerance CHECK (tolerance >= 0), 
	CONSTRAINT fk_check_values_correlation_id FOREIGN KEY(correlation_id) REFERENCES correlations (id) ON DELETE CASCADE
);
INSERT INTO "check_values" VALUES(648,0,300.0,99241.8352,NULL,996.556,1.0e-08,'IAPWS-95 check value, as public test suites give it');
INSERT INTO "check_values" VALUES(648,1,300.0,20002251.5,NULL,1005.308,1.0e-08,'IAPWS-95 check value, as public test suites give it');
INSERT INTO "check_values" VALUES(648,2,500.0,10000385.8,NULL,838.025,1.0e-08,'IAPWS-95 check value, as public test suites give it');
INSERT INTO "check_values" VALUES(648,3,275.0,100000.0,NULL,999.9372609,1.0e-08,'CoolProp 8.1.0');
INSERT INTO "check_values" VALUES(648,4,275.0,100000000.0,NULL,1044.862789,1.0e-08,'CoolProp 8.1.0');
INSERT INTO "check_values" VALUES(648,5,350.0,100000.0,NULL,973.7278534,1.0e-08,'CoolProp 8.1.0');
INSERT INTO "check_values" VALUES(648,6,450.0,30000000.0,NULL,908.1504732,1.0e-08,'CoolProp 8.1.0');
INSERT INTO "check_values" VALUES(648,7,550.0,7000000.0,NULL,757.2111877,1.0e-08,'CoolProp 8.1.0');
INSERT INTO "check_values" VALUES(648,8,623.15,16600000.0,NULL,575.3826682,2.0e-06,'CoolProp 8.1.0');
INSERT INTO "check_values" VALUES(648,9,623.15,100000000.0,NULL,762.3392982,2.0e-06,'CoolProp 8.1.0');
INSERT INTO "check_values" VALUES(648,10,240.0,100000.0,NULL,978.8946293,1.0e-07,'chemicals 1.5.2');
INSERT INTO "check_values" VALUES(648,11,240.0,100000000.0,NULL,1045.679458,1.0e-07,'chemicals 1.5.2');
INSERT INTO "check_values" VALUES(649,0,275.0,NULL,NULL,698.451167,1.0e-06,'IAPWS-95 check value, as public test suites give it');
INSERT INTO "check_values" VALUES(649,1,450.0,NULL,NULL,932203.564,1.0e-06,'IAPWS-95 check value, as public test suites give it');
INSERT INTO "check_values" VALUES(649,2,236.0,NULL,NULL,25.29549842,1.0e-06,'chemicals 1.5.2');
INSERT INTO "check_values" VALUES(649,3,255.0,NULL,NULL,146.9656176,1.0e-06,'chemicals 1.5.2');
INSERT INTO "check_values" VALUES(649,4,373.15,NULL,NULL,101417.9967,1.0e-06,'chemicals 1.5.2');
INSERT INTO "check_values" VALUES(649,5,550.0,NULL,NULL,6117183.64,1.0e-06,'chemicals 1.5.2');
INSERT INTO "check_values" VALUES(649,6,620.0,NULL,NULL,15900579.38,1.0e-06,'chemicals 1.5.2');
INSERT INTO "check_values" VALUES(649,7,190.0,NULL,NULL,0.063659,0.002,'Murphy and Koop 2005, equation 10, which is 0.16 % higher at the join');
INSERT INTO "check_values" VALUES(649,8,215.0,NULL,NULL,2.3594,0.002,'Murphy and Koop 2005, equation 10, which is 0.16 % higher at the join');
INSERT INTO "check_values" VALUES(650,0,275.0,100000.0,NULL,4213.479464,1.0e-07,'CoolProp 8.1.0');
INSERT INTO "check_values" VALUES(650,1,275.0,100000000.0,NULL,3913.621716,1.0e-07,'CoolProp 8.1.0');
INSERT INTO "check_values" VALUES(650,2,350.0,100000.0,NULL,4194.470198,1.0e-07,'CoolProp 8.1.0');
INSERT INTO "check_values" VALUES(650,3,450.0,30000000.0,NULL,4284.173601,1.0e-07,'CoolProp 8.1.0');
INSERT INTO "check_values" VALUES(650,4,550.0,7000000.0,NULL,5210.829969,1.0e-07,'CoolProp 8.1.0');
INSERT INTO "check_values" VALUES(650,5,623.15,16600000.0,NULL,10044.97259,2.0e-06,'CoolProp 8.1.0');
INSERT INTO "check_values" VALUES(650,6,623.15,100000000.0,NULL,4606.987675,2.0e-06,'CoolProp 8.1.0');
INSERT INTO "check_values" VALUES(650,7,240.0,100000.0,NULL,5069.752407,1.0e-07,'chemicals 1.5.2');
INSERT INTO "check_values" VALUES(650,8,240.0,100000000.0,NULL,3384.935339,1.0e-07,'chemicals 1.5.2');
INSERT INTO "check_values" VALUES(651,0,275.0,100000.0,NULL,7859.996543,1.0e-07,'CoolProp 8.1.0');
INSERT INTO "check_values" VALUES(651,1,275.0,100000000.0,NULL,102637.159,1.0e-07,'CoolProp 8.1.0');
INSERT INTO "check_values" VALUES(651,2,350.0,100000.0,NULL,321838.0724,1.0e-07,'CoolProp 8.1.0');
INSERT INTO "check_values" VALUES(651,3,450.0,30000000.0,NULL,765035.9862,1.0e-07,'CoolProp 8.1.0');
INSERT INTO "check_values" VALUES(651,4,550.0,7000000.0,NULL,1220046.845,1.0e-07,'CoolProp 8.1.0');
INSERT INTO "check_values" VALUES(651,5,623.15,16600000.0,NULL,1670222.447,2.0e-06,'CoolProp 8.1.0');
INSERT INTO "check_values" VALUES(651,6,623.15,100000000.0,NULL,1553982.406,2.0e-06,'CoolProp 8.1.0');
INSERT INTO "check_values" VALUES(651,7,240.0,100000.0,NULL,-146755.0141,1.0e-07,'chemicals 1.5.2');
INSERT INTO "check_values" VALUES(651,8,240.0,100000000.0,NULL,-28293.75941,1.0e-07,'chemicals 1.5.2');
INSERT INTO "check_values" VALUES(652,0,275.0,100000.0,NULL,1411.511111,1.0e-07,'CoolProp 8.1.0');
INSERT INTO "check_values" VALUES(652,1,275.0,100000000.0,NULL,1583.414825,1.0e-07,'CoolProp 8.1.0');
INSERT INTO "check_values" VALUES(652,2,350.0,100000.0,NULL,1554.940953,1.0e-07,'CoolProp 8.1.0');
INSERT INTO "check_values" VALUES(652,3,450.0,30000000.0,NULL,1485.661201,1.0e-07,'CoolProp 8.1.0');
INSERT INTO "check_values" VALUES(652,4,550.0,7000000.0,NULL,1034.100517,1.0e-07,'CoolProp 8.1.0');
INSERT INTO "check_values" VALUES(652,5,623.15,16600000.0,NULL,580.2975515,2.0e-06,'CoolProp 8.1.0');
INSERT INTO "check_values" VALUES(652,6,623.15,100000000.0,NULL,1235.047651,2.0e-06,'CoolProp 8.1.0');
INSERT INTO "check_values" VALUES(652,7,240.0,100000.0,NULL,1178.462113,1.0e-07,'chemicals 1.5.2');
INSERT INTO "check_values" VALUES(652,8,240.0,100000000.0,NULL,1410.716039,1.0e-07,'chemicals 1.5.2');
INSERT INTO "check_values" VALUES(653,0,274.15,NULL,NULL,-0.110032792,1.0e-06,'Mirzaliyev, Safarov and Hassel, table 2');
INSERT INTO "check_values" VALUES(653,1,298.15,NULL,NULL,-0.068878941,1.0e-06,'Mirzaliyev, Safarov and Hassel, table 2');
INSERT INTO "check_values" VALUES(653,2,363.15,NULL,NULL,-0.027859181,1.0e-06,'Mirzaliyev, Safarov and Hassel, table 2');
INSERT INTO "check_values" VALUES(654,0,298.15,2217134.9,NULL,0.0008897351,1.0e-07,'IAPWS 2008 check value at 998 kg/m³, as public test suites give it');
INSERT INTO "check_values" VALUES(654,1,275.0,100000.0,NULL,0.001681947249,1.0e-07,'CoolProp 8.1.0');
INSERT INTO "check_values" VALUES(654,2,275.0,100000000.0,NULL,0.001572173636,1.0e-07,'CoolProp 8.1.0');
INSERT INTO "check_values" VALUES(654,3,350.0,100000.0,NULL,0.000368469416,1.0e-07,'CoolProp 8.1.0');
INSERT INTO "check_values" VALUES(654,4,450.0,30000000.0,NULL,0.0001602707728,1.0e-07,'CoolProp 8.1.0');
INSERT INTO "check_values" VALUES(654,5,550.0,7000000.0,NULL,9.509941433e-05,1.0e-07,'CoolProp 8.1.0');
INSERT INTO "check_values" VALUES(654,6,623.15,16600000.0,NULL,6.589085323e-05,2.0e-06,'CoolProp 8.1.0');
INSERT INTO "check_values" VALUES(654,7,623.15,100000000.0,NULL,9.591597667e-05,2.0e-06,'CoolProp 8.1.0');
INSERT INTO "check_values" VALUES(655,0,275.0,100000.0,NULL,0.5602929696,1.0e-07,'CoolProp 8.1.0');
INSERT INTO "check_values" VALUES(655,1,275.0,100000000.0,NULL,0.6196525488,1.0e-07,'CoolProp 8.1.0');
INSERT INTO "check_values" VALUES(655,2,350.0,100000.0,NULL,0.6648733158,1.0e-07,'CoolProp 8.1.0');
INSERT INTO "check_values" VALUES(655,3,450.0,30000000.0,NULL,0.6936268925,1.0e-07,'CoolProp 8.1.0');
INSERT INTO "check_values" VALUES(655,4,550.0,7000000.0,NULL,0.5863586887,1.0e-07,'CoolProp 8.1.0');
INSERT INTO "check_values" VALUES(655,5,623.15,16600000.0,NULL,0.4607526868,2.0e-06,'CoolProp 8.1.0');
INSERT INTO "check_values" VALUES(655,6,623.15,100000000.0,NULL,0.6085035149,2.0e-06,'CoolProp 8.1.0');
INSERT INTO "check_values" VALUES(656,0,273.152519,101325.0,NULL,1.0,1.0e-12,'The normal melting point of IAPWS-06');
INSERT INTO "check_values" VALUES(656,1,271.0,101325.0,NULL,0.97935302,2.0e-06,'Ice of iapws 1.5.5 against water of chemicals 1.5.2');
INSERT INTO "check_values" VALUES(656,2,255.0,101325.0,NULL,0.83799101,2.0e-06,'Ice of iapws 1.5.5 against water of chemicals 1.5.2');
INSERT INTO "check_values" VALUES(656,3,236.0,101325.0,NULL,0.6982146,2.0e-06,'Ice of iapws 1.5.5 against water of chemicals 1.5.2');
INSERT INTO "check_values" VALUES(656,4,260.0,100000000.0,NULL,0.96036701,1.0e-05,'Ice of iapws 1.5.5 against water of chemicals 1.5.2');
INSERT INTO "check_values" VALUES(656,5,237.0,100000000.0,NULL,0.76579729,1.0e-05,'Ice of iapws 1.5.5 against water of chemicals 1.5.2');
INSERT INTO "check_values" VALUES(656,6,245.0,40000000.0,NULL,0.78336153,1.0e-05,'Ice of iapws 1.5.5 against water of chemicals 1.5.2');
INSERT INTO "check_values" VALUES(656,7,190.0,101325.0,NULL,0.50861,0.002,'Murphy and Koop 2005, equations 7 and 10, which are 0.15 % lower at the join');
INSERT INTO "check_values" VALUES(656,8,215.0,101325.0,NULL,0.5876,0.002,'Murphy and Koop 2005, equations 7 and 10, which are 0.15 % lower at the join');
INSERT INTO "check_values" VALUES(657,0,260.0,NULL,NULL,0.07743303,1.0e-06,'chemicals 1.5.2');
INSERT INTO "check_values" VALUES(657,1,300.0,NULL,NULL,0.07168596,1.0e-06,'chemicals 1.5.2');
INSERT INTO "check_values" VALUES(657,2,450.0,NULL,NULL,0.0428915,1.0e-06,'chemicals 1.5.2');
INSERT INTO "check_values" VALUES(657,3,600.0,NULL,NULL,0.008375611,1.0e-06,'chemicals 1.5.2');
INSERT INTO "check_values" VALUES(658,0,293.15,101325.0,NULL,1.33299,1.0e-05,'ICUMSA''s table for sugar, at 0 °Bx, in chemicals 1.5.2');
INSERT INTO "check_values" VALUES(658,1,298.15,101325.0,NULL,1.33249848,1.0e-07,'chemicals 1.5.2, over n_air');
INSERT INTO "check_values" VALUES(658,2,275.0,100000000.0,NULL,1.34854884,1.0e-07,'chemicals 1.5.2, over n_air');
INSERT INTO "check_values" VALUES(658,3,473.15,20000000.0,NULL,1.28984692,1.0e-07,'chemicals 1.5.2, over n_air');
INSERT INTO "check_values" VALUES(659,0,298.15,101325.0,NULL,367.199642,1.0e-06,'IAPWS-95 in CoolProp 8.1.0');
INSERT INTO "check_values" VALUES(659,1,450.0,10000000.0,NULL,2096.7184,1.0e-06,'IAPWS-95 in CoolProp 8.1.0');
INSERT INTO "check_values" VALUES(659,2,600.0,100000000.0,NULL,3225.55375,1.0e-06,'IAPWS-95 in CoolProp 8.1.0');
INSERT INTO "check_values" VALUES(1319,0,298.15,100000.0,0.18388,1013.888,1.0e-06,'the printed equation, evaluated outside brinedb');
INSERT INTO "check_values" VALUES(1319,1,298.15,30000000.0,0.18388,1026.529,1.0e-06,'the printed equation, evaluated outside brinedb');
INSERT INTO "check_values" VALUES(1319,2,373.15,100000.0,0.18388,974.953,1.0e-06,'the printed equation, evaluated outside brinedb');
INSERT INTO "check_values" VALUES(1319,3,398.15,60000000.0,0.18388,982.756,1.0e-06,'the printed equation, evaluated outside brinedb');
INSERT INTO "check_values" VALUES(1319,4,298.15,100000.0,3.00344,1226.254,1.0e-06,'the printed equation, evaluated outside brinedb');
INSERT INTO "check_values" VALUES(1319,5,298.15,30000000.0,3.00344,1236.603,1.0e-06,'the printed equation, evaluated outside brinedb');
INSERT INTO "check_values" VALUES(1319,6,373.15,100000.0,3.00344,1184.596,1.0e-06,'the printed equation, evaluated outside brinedb');
INSERT INTO "check_values" VALUES(1319,7,398.15,60000000.0,3.00344,1190.911,1.0e-06,'the printed equation, evaluated outside brinedb');
INSERT INTO "check_values" VALUES(1319,8,298.15,100000.0,6.00687,1392.604,1.0e-06,'the printed equation, evaluated outside brinedb');
INSERT INTO "check_values" VALUES(1319,9,298.15,30000000.0,6.00687,1400.547,1.0e-06,'the printed equation, evaluated outside brinedb');
INSERT INTO "check_values" VALUES(1319,10,373.15,100000.0,6.00687,1344.472,1.0e-06,'the printed equation, evaluated outside brinedb');
INSERT INTO "check_values" VALUES(1319,11,398.15,60000000.0,6.00687,1349.475,1.0e-06,'the printed equation, evaluated outside brinedb');
INSERT INTO "check_values" VALUES(1320,0,293.15,NULL,0.45,1452.3,0.0001,'absorptionlib 1.1.0');
INSERT INTO "check_values" VALUES(1320,1,353.15,NULL,0.6,1687.86,0.0001,'absorptionlib 1.1.0');
INSERT INTO "check_values" VALUES(1321,0,284.2326,NULL,NULL,15.9013,0.0001,'absorptionlib 1.1.0');
INSERT INTO "check_values" VALUES(1321,1,364.112,NULL,NULL,25.6296,0.0001,'absorptionlib 1.1.0');
INSERT INTO "check_values" VALUES(1322,0,398.15,100000.0,0.18388,9.5598672639761571191e+02,1.0e-06,'the fit, when it was made');
INSERT INTO "check_values" VALUES(1322,1,398.15,100000.0,3.00344,1.16866081271854886831e+03,1.0e-06,'the fit, when it was made');
INSERT INTO "check_values" VALUES(1322,2,298.15,60000000.0,6.00687,1.40819181080066437063e+03,1.0e-06,'the fit, when it was made');
CREATE TABLE checked_sources (
	source TEXT NOT NULL, 
	digest TEXT NOT NULL, 
	CONSTRAINT pk_checked_sources PRIMARY KEY (source), 
	CONSTRAINT fk_checked_sources_source FOREIGN KEY(source) REFERENCES sources ("key") ON DELETE CASCADE
);
INSERT INTO "checked_sources" VALUES('iapws-water','6cd6e5b9082a2c17efe3bd0a63a13077519c366639bd3aafe1ab298717b84957');
INSERT INTO "checked_sources" VALUES('safarov-cacl2','20047e6a9d1c58517e6699ad87347df2747588634dc909b06849e5ddead505df');
INSERT INTO "checked_sources" VALUES('my-lab','a51d91b364321b2d5e32b63411325784ef1db0f8881adb8a5ee575624e862dc7');
INSERT INTO "checked_sources" VALUES('feuerecker-1994','9bbad6389a0ac5f42d50d520920e320cd2636a14d13a124dafb3aadf20357a84');
INSERT INTO "checked_sources" VALUES('my-fit','411fbaa1554c1458afc8df105b4113d44b8ae0af783a4fcf3a2b0bd44c6e7007');
CREATE TABLE checked_subjects (
	system TEXT NOT NULL, 
	property TEXT NOT NULL, 
	digest TEXT NOT NULL, 
	CONSTRAINT pk_checked_subjects PRIMARY KEY (system, property), 
	CONSTRAINT fk_checked_subjects_property FOREIGN KEY(property) REFERENCES properties (name), 
	CONSTRAINT fk_checked_subjects_system FOREIGN KEY(system) REFERENCES systems ("key") ON DELETE CASCADE
);
INSERT INTO "checked_subjects" VALUES('NaCl','density','89382fdeb9476b388604a00e59777ec38233cb7da968493cb460ac072f01081d');
INSERT INTO "checked_subjects" VALUES('NaCl','viscosity','89382fdeb9476b388604a00e59777ec38233cb7da968493cb460ac072f01081d');
INSERT INTO "checked_subjects" VALUES('water','density','0aa10eb2ef247ba52d80404df382be03d316fd40a9688101a39f8c8fb7eca971');
INSERT INTO "checked_subjects" VALUES('water','enthalpy','0aa10eb2ef247ba52d80404df382be03d316fd40a9688101a39f8c8fb7eca971');
INSERT INTO "checked_subjects" VALUES('water','entropy','0aa10eb2ef247ba52d80404df382be03d316fd40a9688101a39f8c8fb7eca971');
INSERT INTO "checked_subjects" VALUES('water','heat_capacity','0aa10eb2ef247ba52d80404df382be03d316fd40a9688101a39f8c8fb7eca971');
INSERT INTO "checked_subjects" VALUES('water','ice_water_activity','0aa10eb2ef247ba52d80404df382be03d316fd40a9688101a39f8c8fb7eca971');
INSERT INTO "checked_subjects" VALUES('water','refractive_index','0aa10eb2ef247ba52d80404df382be03d316fd40a9688101a39f8c8fb7eca971');
INSERT INTO "checked_subjects" VALUES('water','second_virial_coefficient','0aa10eb2ef247ba52d80404df382be03d316fd40a9688101a39f8c8fb7eca971');
INSERT INTO "checked_subjects" VALUES('water','speed_of_sound','0aa10eb2ef247ba52d80404df382be03d316fd40a9688101a39f8c8fb7eca971');
INSERT INTO "checked_subjects" VALUES('water','surface_tension','0aa10eb2ef247ba52d80404df382be03d316fd40a9688101a39f8c8fb7eca971');
INSERT INTO "checked_subjects" VALUES('water','thermal_conductivity','0aa10eb2ef247ba52d80404df382be03d316fd40a9688101a39f8c8fb7eca971');
INSERT INTO "checked_subjects" VALUES('water','vapor_pressure','0aa10eb2ef247ba52d80404df382be03d316fd40a9688101a39f8c8fb7eca971');
INSERT INTO "checked_subjects" VALUES('water','viscosity','0aa10eb2ef247ba52d80404df382be03d316fd40a9688101a39f8c8fb7eca971');
INSERT INTO "checked_subjects" VALUES('LiBr','density','eb1c37f181c9be8d2e15b049c77c288242fb57a7ecdb94dbffdf7b6aaed622de');
INSERT INTO "checked_subjects" VALUES('LiBr','solubility','eb1c37f181c9be8d2e15b049c77c288242fb57a7ecdb94dbffdf7b6aaed622de');
INSERT INTO "checked_subjects" VALUES('CaCl2','density','82a167c52f28af453e7f8c256d24b45254db7c6dfb052cbea865f946ef50de9f');
CREATE TABLE claims (
	source TEXT NOT NULL, 
	position INTEGER NOT NULL, 
	dataset_id INTEGER, 
	correlation_id INTEGER, 
	statistic TEXT NOT NULL, 
	percent DOUBLE NOT NULL, 
	against TEXT, 
	note TEXT, 
	CONSTRAINT pk_claims PRIMARY KEY (source, position), 
	CONSTRAINT ck_claims_statistic CHECK (statistic = 'aad' OR statistic = 'max' OR statistic = 'sd'), 
	CONSTRAINT ck_claims_owner CHECK ((dataset_id IS NULL) <> (correlation_id IS NULL)), 
	CONSTRAINT fk_claims_correlation_id FOREIGN KEY(correlation_id) REFERENCES correlations (id) ON DELETE CASCADE, 
	CONSTRAINT fk_claims_dataset_id FOREIGN KEY(dataset_id) REFERENCES datasets (id) ON DELETE CASCADE, 
	CONSTRAINT fk_claims_source FOREIGN KEY(source) REFERENCES sources ("key") ON DELETE CASCADE
);
INSERT INTO "claims" VALUES('safarov-cacl2',0,46,NULL,'max',0.03,'Wagner and Pruß 2002','Pure water, measured as a test of the apparatus.');
INSERT INTO "claims" VALUES('safarov-cacl2',1,NULL,1319,'max',0.035,NULL,NULL);
CREATE TABLE coefficient_sets (
	id INTEGER NOT NULL, 
	digest TEXT NOT NULL, 
	CONSTRAINT pk_coefficient_sets PRIMARY KEY (id), 
	CONSTRAINT uq_coefficient_sets_digest UNIQUE (digest)
);
INSERT INTO "coefficient_sets" VALUES(8,'44136fa355b3678a1146ad16f7e8649e94fb4fc21fe77e8310c060f61caaff8a');
INSERT INTO "coefficient_sets" VALUES(548,'e74b121cbcbb11aee6a78811ca7f9bd6299810fe2ce48d2df28129830af89a2f');
INSERT INTO "coefficient_sets" VALUES(549,'9b3738c26b6e62ffa1374db87dee2422d5d07389e8e7106c7863c3fa3a96eee4');
INSERT INTO "coefficient_sets" VALUES(550,'39979e0f1cf4fdfc61e2416a1edbc994d678c9d42331ed08e423a0a11a53d205');
INSERT INTO "coefficient_sets" VALUES(551,'f0d4ca70cfb0dbeb9bc1ddc5fcf795dad179722885d88dca782419739d81c39d');
INSERT INTO "coefficient_sets" VALUES(552,'503464b6206781ef95aa38a8c03a71b004f645565cdf261e79e9250037c98f44');
INSERT INTO "coefficient_sets" VALUES(553,'bec5cc06bbe207f726023b48b025b2677c20e7b0ab998ff12c9d2665b7068895');
INSERT INTO "coefficient_sets" VALUES(554,'5d6f108a674494eb8f3c570a3c530fa6e65a31d6c4556d802c1cda034dcd16a1');
INSERT INTO "coefficient_sets" VALUES(994,'2b77b2804b46a2ea24ebcc21f871f767de0ce5ae2af999c334d402ea9fe3716b');
INSERT INTO "coefficient_sets" VALUES(995,'91f86daa5c147c666556878c0918e7c7767e0402c4a0d91db39dd471e01a621a');
INSERT INTO "coefficient_sets" VALUES(996,'1cb71eb78975b1ea781a9212f409f6dd8ae0eda321ed4ebfd9c348610245047d');
INSERT INTO "coefficient_sets" VALUES(997,'de8e90883c2632261f4a1fd2332accafae8521e75fbe6df1f44f87d7b72e1c66');
CREATE TABLE coefficients (
	set_id INTEGER NOT NULL, 
	position INTEGER NOT NULL, 
	name TEXT NOT NULL, 
	printed TEXT, 
	value DOUBLE NOT NULL, 
	CONSTRAINT pk_coefficients PRIMARY KEY (set_id, position), 
	CONSTRAINT fk_coefficients_set_id FOREIGN KEY(set_id) REFERENCES coefficient_sets (id) ON DELETE CASCADE
);
INSERT INTO "coefficients" VALUES(548,0,'R',NULL,461.51805);
INSERT INTO "coefficients" VALUES(548,1,'Tc',NULL,647.096);
INSERT INTO "coefficients" VALUES(548,2,'rhoc',NULL,322.0);
INSERT INTO "coefficients" VALUES(548,3,'n0_1',NULL,-8.3204464837497);
INSERT INTO "coefficients" VALUES(548,4,'n0_2',NULL,6.6832105275932);
INSERT INTO "coefficients" VALUES(548,5,'n0_3',NULL,3.00632);
INSERT INTO "coefficients" VALUES(548,6,'n0_4',NULL,0.012436);
INSERT INTO "coefficients" VALUES(548,7,'gamma0_4',NULL,1.28728967);
INSERT INTO "coefficients" VALUES(548,8,'n0_5',NULL,0.97315);
INSERT INTO "coefficients" VALUES(548,9,'gamma0_5',NULL,3.53734222);
INSERT INTO "coefficients" VALUES(548,10,'n0_6',NULL,1.2795);
INSERT INTO "coefficients" VALUES(548,11,'gamma0_6',NULL,7.74073708);
INSERT INTO "coefficients" VALUES(548,12,'n0_7',NULL,0.96956);
INSERT INTO "coefficients" VALUES(548,13,'gamma0_7',NULL,9.24437796);
INSERT INTO "coefficients" VALUES(548,14,'n0_8',NULL,0.24873);
INSERT INTO "coefficients" VALUES(548,15,'gamma0_8',NULL,27.5075105);
INSERT INTO "coefficients" VALUES(548,16,'c1',NULL,0.0);
INSERT INTO "coefficients" VALUES(548,17,'d1',NULL,1.0);
INSERT INTO "coefficients" VALUES(548,18,'t1',NULL,-0.5);
INSERT INTO "coefficients" VALUES(548,19,'n1',NULL,0.012533547935523);
INSERT INTO "coefficients" VALUES(548,20,'c2',NULL,0.0);
INSERT INTO "coefficients" VALUES(548,21,'d2',NULL,1.0);
INSERT INTO "coefficients" VALUES(548,22,'t2',NULL,0.875);
INSERT INTO "coefficients" VALUES(548,23,'n2',NULL,7.8957634722828);
INSERT INTO "coefficients" VALUES(548,24,'c3',NULL,0.0);
INSERT INTO "coefficients" VALUES(548,25,'d3',NULL,1.0);
INSERT INTO "coefficients" VALUES(548,26,'t3',NULL,1.0);
INSERT INTO "coefficients" VALUES(548,27,'n3',NULL,-8.7803203303561);
INSERT INTO "coefficients" VALUES(548,28,'c4',NULL,0.0);
INSERT INTO "coefficients" VALUES(548,29,'d4',NULL,2.0);
INSERT INTO "coefficients" VALUES(548,30,'t4',NULL,0.5);
INSERT INTO "coefficients" VALUES(548,31,'n4',NULL,0.31802509345418);
INSERT INTO "coefficients" VALUES(548,32,'c5',NULL,0.0);
INSERT INTO "coefficients" VALUES(548,33,'d5',NULL,2.0);
INSERT INTO "coefficients" VALUES(548,34,'t5',NULL,0.75);
INSERT INTO "coefficients" VALUES(548,35,'n5',NULL,-0.26145533859358);
INSERT INTO "coefficients" VALUES(548,36,'c6',NULL,0.0);
INSERT INTO "coefficients" VALUES(548,37,'d6',NULL,3.0);
INSERT INTO "coefficients" VALUES(548,38,'t6',NULL,0.375);
INSERT INTO "coefficients" VALUES(548,39,'n6',NULL,-0.0078199751687981);
INSERT INTO "coefficients" VALUES(548,40,'c7',NULL,0.0);
INSERT INTO "coefficients" VALUES(548,41,'d7',NULL,4.0);
INSERT INTO "coefficients" VALUES(548,42,'t7',NULL,1.0);
INSERT INTO "coefficients" VALUES(548,43,'n7',NULL,0.0088089493102134);
INSERT INTO "coefficients" VALUES(548,44,'c8',NULL,1.0);
INSERT INTO "coefficients" VALUES(548,45,'d8',NULL,1.0);
INSERT INTO "coefficients" VALUES(548,46,'t8',NULL,4.0);
INSERT INTO "coefficients" VALUES(548,47,'n8',NULL,-0.66856572307965);
INSERT INTO "coefficients" VALUES(548,48,'c9',NULL,1.0);
INSERT INTO "coefficients" VALUES(548,49,'d9',NULL,1.0);
INSERT INTO "coefficients" VALUES(548,50,'t9',NULL,6.0);
INSERT INTO "coefficients" VALUES(548,51,'n9',NULL,0.20433810950965);
INSERT INTO "coefficients" VALUES(548,52,'c10',NULL,1.0);
INSERT INTO "coefficients" VALUES(548,53,'d10',NULL,1.0);
INSERT INTO "coefficients" VALUES(548,54,'t10',NULL,12.0);
INSERT INTO "coefficients" VALUES(548,55,'n10',NULL,-6.6212605039687e-05);
INSERT INTO "coefficients" VALUES(548,56,'c11',NULL,1.0);
INSERT INTO "coefficients" VALUES(548,57,'d11',NULL,2.0);
INSERT INTO "coefficients" VALUES(548,58,'t11',NULL,1.0);
INSERT INTO "coefficients" VALUES(548,59,'n11',NULL,-0.19232721156002);
INSERT INTO "coefficients" VALUES(548,60,'c12',NULL,1.0);
INSERT INTO "coefficients" VALUES(548,61,'d12',NULL,2.0);
INSERT INTO "coefficients" VALUES(548,62,'t12',NULL,5.0);
INSERT INTO "coefficients" VALUES(548,63,'n12',NULL,-0.25709043003438);
INSERT INTO "coefficients" VALUES(548,64,'c13',NULL,1.0);
INSERT INTO "coefficients" VALUES(548,65,'d13',NULL,3.0);
INSERT INTO "coefficients" VALUES(548,66,'t13',NULL,4.0);
INSERT INTO "coefficients" VALUES(548,67,'n13',NULL,0.16074868486251);
INSERT INTO "coefficients" VALUES(548,68,'c14',NULL,1.0);
INSERT INTO "coefficients" VALUES(548,69,'d14',NULL,4.0);
INSERT INTO "coefficients" VALUES(548,70,'t14',NULL,2.0);
INSERT INTO "coefficients" VALUES(548,71,'n14',NULL,-0.040092828925807);
INSERT INTO "coefficients" VALUES(548,72,'c15',NULL,1.0);
INSERT INTO "coefficients" VALUES(548,73,'d15',NULL,4.0);
INSERT INTO "coefficients" VALUES(548,74,'t15',NULL,13.0);
INSERT INTO "coefficients" VALUES(548,75,'n15',NULL,3.9343422603254e-07);
INSERT INTO "coefficients" VALUES(548,76,'c16',NULL,1.0);
INSERT INTO "coefficients" VALUES(548,77,'d16',NULL,5.0);
INSERT INTO "coefficients" VALUES(548,78,'t16',NULL,9.0);
INSERT INTO "coefficients" VALUES(548,79,'n16',NULL,-7.5941377088144e-06);
INSERT INTO "coefficients" VALUES(548,80,'c17',NULL,1.0);
INSERT INTO "coefficients" VALUES(548,81,'d17',NULL,7.0);
INSERT INTO "coefficients" VALUES(548,82,'t17',NULL,3.0);
INSERT INTO "coefficients" VALUES(548,83,'n17',NULL,0.00056250979351888);
INSERT INTO "coefficients" VALUES(548,84,'c18',NULL,1.0);
INSERT INTO "coefficients" VALUES(548,85,'d18',NULL,9.0);
INSERT INTO "coefficients" VALUES(548,86,'t18',NULL,4.0);
INSERT INTO "coefficients" VALUES(548,87,'n18',NULL,-1.5608652257135e-05);
INSERT INTO "coefficients" VALUES(548,88,'c19',NULL,1.0);
INSERT INTO "coefficients" VALUES(548,89,'d19',NULL,10.0);
INSERT INTO "coefficients" VALUES(548,90,'t19',NULL,11.0);
INSERT INTO "coefficients" VALUES(548,91,'n19',NULL,1.1537996422951e-09);
INSERT INTO "coefficients" VALUES(548,92,'c20',NULL,1.0);
INSERT INTO "coefficients" VALUES(548,93,'d20',NULL,11.0);
INSERT INTO "coefficients" VALUES(548,94,'t20',NULL,4.0);
INSERT INTO "coefficients" VALUES(548,95,'n20',NULL,3.6582165144204e-07);
INSERT INTO "coefficients" VALUES(548,96,'c21',NULL,1.0);
INSERT INTO "coefficients" VALUES(548,97,'d21',NULL,13.0);
INSERT INTO "coefficients" VALUES(548,98,'t21',NULL,13.0);
INSERT INTO "coefficients" VALUES(548,99,'n21',NULL,-1.3251180074668e-12);
INSERT INTO "coefficients" VALUES(548,100,'c22',NULL,1.0);
INSERT INTO "coefficients" VALUES(548,101,'d22',NULL,15.0);
INSERT INTO "coefficients" VALUES(548,102,'t22',NULL,1.0);
INSERT INTO "coefficients" VALUES(548,103,'n22',NULL,-6.2639586912454e-10);
INSERT INTO "coefficients" VALUES(548,104,'c23',NULL,2.0);
INSERT INTO "coefficients" VALUES(548,105,'d23',NULL,1.0);
INSERT INTO "coefficients" VALUES(548,106,'t23',NULL,7.0);
INSERT INTO "coefficients" VALUES(548,107,'n23',NULL,-0.10793600908932);
INSERT INTO "coefficients" VALUES(548,108,'c24',NULL,2.0);
INSERT INTO "coefficients" VALUES(548,109,'d24',NULL,2.0);
INSERT INTO "coefficients" VALUES(548,110,'t24',NULL,1.0);
INSERT INTO "coefficients" VALUES(548,111,'n24',NULL,0.017611491008752);
INSERT INTO "coefficients" VALUES(548,112,'c25',NULL,2.0);
INSERT INTO "coefficients" VALUES(548,113,'d25',NULL,2.0);
INSERT INTO "coefficients" VALUES(548,114,'t25',NULL,9.0);
INSERT INTO "coefficients" VALUES(548,115,'n25',NULL,0.22132295167546);
INSERT INTO "coefficients" VALUES(548,116,'c26',NULL,2.0);
INSERT INTO "coefficients" VALUES(548,117,'d26',NULL,2.0);
INSERT INTO "coefficients" VALUES(548,118,'t26',NULL,10.0);
INSERT INTO "coefficients" VALUES(548,119,'n26',NULL,-0.40247669763528);
INSERT INTO "coefficients" VALUES(548,120,'c27',NULL,2.0);
INSERT INTO "coefficients" VALUES(548,121,'d27',NULL,3.0);
INSERT INTO "coefficients" VALUES(548,122,'t27',NULL,10.0);
INSERT INTO "coefficients" VALUES(548,123,'n27',NULL,0.58083399985759);
INSERT INTO "coefficients" VALUES(548,124,'c28',NULL,2.0);
INSERT INTO "coefficients" VALUES(548,125,'d28',NULL,4.0);
INSERT INTO "coefficients" VALUES(548,126,'t28',NULL,3.0);
INSERT INTO "coefficients" VALUES(548,127,'n28',NULL,0.0049969146990806);
INSERT INTO "coefficients" VALUES(548,128,'c29',NULL,2.0);
INSERT INTO "coefficients" VALUES(548,129,'d29',NULL,4.0);
INSERT INTO "coefficients" VALUES(548,130,'t29',NULL,7.0);
INSERT INTO "coefficients" VALUES(548,131,'n29',NULL,-0.031358700712549);
INSERT INTO "coefficients" VALUES(548,132,'c30',NULL,2.0);
INSERT INTO "coefficients" VALUES(548,133,'d30',NULL,4.0);
INSERT INTO "coefficients" VALUES(548,134,'t30',NULL,10.0);
INSERT INTO "coefficients" VALUES(548,135,'n30',NULL,-0.74315929710341);
INSERT INTO "coefficients" VALUES(548,136,'c31',NULL,2.0);
INSERT INTO "coefficients" VALUES(548,137,'d31',NULL,5.0);
INSERT INTO "coefficients" VALUES(548,138,'t31',NULL,10.0);
INSERT INTO "coefficients" VALUES(548,139,'n31',NULL,0.4780732991548);
INSERT INTO "coefficients" VALUES(548,140,'c32',NULL,2.0);
INSERT INTO "coefficients" VALUES(548,141,'d32',NULL,6.0);
INSERT INTO "coefficients" VALUES(548,142,'t32',NULL,6.0);
INSERT INTO "coefficients" VALUES(548,143,'n32',NULL,0.020527940895948);
INSERT INTO "coefficients" VALUES(548,144,'c33',NULL,2.0);
INSERT INTO "coefficients" VALUES(548,145,'d33',NULL,6.0);
INSERT INTO "coefficients" VALUES(548,146,'t33',NULL,10.0);
INSERT INTO "coefficients" VALUES(548,147,'n33',NULL,-0.13636435110343);
INSERT INTO "coefficients" VALUES(548,148,'c34',NULL,2.0);
INSERT INTO "coefficients" VALUES(548,149,'d34',NULL,7.0);
INSERT INTO "coefficients" VALUES(548,150,'t34',NULL,10.0);
INSERT INTO "coefficients" VALUES(548,151,'n34',NULL,0.014180634400617);
INSERT INTO "coefficients" VALUES(548,152,'c35',NULL,2.0);
INSERT INTO "coefficients" VALUES(548,153,'d35',NULL,9.0);
INSERT INTO "coefficients" VALUES(548,154,'t35',NULL,1.0);
INSERT INTO "coefficients" VALUES(548,155,'n35',NULL,0.0083326504880713);
INSERT INTO "coefficients" VALUES(548,156,'c36',NULL,2.0);
INSERT INTO "coefficients" VALUES(548,157,'d36',NULL,9.0);
INSERT INTO "coefficients" VALUES(548,158,'t36',NULL,2.0);
INSERT INTO "coefficients" VALUES(548,159,'n36',NULL,-0.029052336009585);
INSERT INTO "coefficients" VALUES(548,160,'c37',NULL,2.0);
INSERT INTO "coefficients" VALUES(548,161,'d37',NULL,9.0);
INSERT INTO "coefficients" VALUES(548,162,'t37',NULL,3.0);
INSERT INTO "coefficients" VALUES(548,163,'n37',NULL,0.038615085574206);
INSERT INTO "coefficients" VALUES(548,164,'c38',NULL,2.0);
INSERT INTO "coefficients" VALUES(548,165,'d38',NULL,9.0);
INSERT INTO "coefficients" VALUES(548,166,'t38',NULL,4.0);
INSERT INTO "coefficients" VALUES(548,167,'n38',NULL,-0.020393486513704);
INSERT INTO "coefficients" VALUES(548,168,'c39',NULL,2.0);
INSERT INTO "coefficients" VALUES(548,169,'d39',NULL,9.0);
INSERT INTO "coefficients" VALUES(548,170,'t39',NULL,8.0);
INSERT INTO "coefficients" VALUES(548,171,'n39',NULL,-0.0016554050063734);
INSERT INTO "coefficients" VALUES(548,172,'c40',NULL,2.0);
INSERT INTO "coefficients" VALUES(548,173,'d40',NULL,10.0);
INSERT INTO "coefficients" VALUES(548,174,'t40',NULL,6.0);
INSERT INTO "coefficients" VALUES(548,175,'n40',NULL,0.0019955571979541);
INSERT INTO "coefficients" VALUES(548,176,'c41',NULL,2.0);
INSERT INTO "coefficients" VALUES(548,177,'d41',NULL,10.0);
INSERT INTO "coefficients" VALUES(548,178,'t41',NULL,9.0);
INSERT INTO "coefficients" VALUES(548,179,'n41',NULL,0.00015870308324157);
INSERT INTO "coefficients" VALUES(548,180,'c42',NULL,2.0);
INSERT INTO "coefficients" VALUES(548,181,'d42',NULL,12.0);
INSERT INTO "coefficients" VALUES(548,182,'t42',NULL,8.0);
INSERT INTO "coefficients" VALUES(548,183,'n42',NULL,-1.638856834253e-05);
INSERT INTO "coefficients" VALUES(548,184,'c43',NULL,3.0);
INSERT INTO "coefficients" VALUES(548,185,'d43',NULL,3.0);
INSERT INTO "coefficients" VALUES(548,186,'t43',NULL,16.0);
INSERT INTO "coefficients" VALUES(548,187,'n43',NULL,0.043613615723811);
INSERT INTO "coefficients" VALUES(548,188,'c44',NULL,3.0);
INSERT INTO "coefficients" VALUES(548,189,'d44',NULL,4.0);
INSERT INTO "coefficients" VALUES(548,190,'t44',NULL,22.0);
INSERT INTO "coefficients" VALUES(548,191,'n44',NULL,0.034994005463765);
INSERT INTO "coefficients" VALUES(548,192,'c45',NULL,3.0);
INSERT INTO "coefficients" VALUES(548,193,'d45',NULL,4.0);
INSERT INTO "coefficients" VALUES(548,194,'t45',NULL,23.0);
INSERT INTO "coefficients" VALUES(548,195,'n45',NULL,-0.076788197844621);
INSERT INTO "coefficients" VALUES(548,196,'c46',NULL,3.0);
INSERT INTO "coefficients" VALUES(548,197,'d46',NULL,5.0);
INSERT INTO "coefficients" VALUES(548,198,'t46',NULL,23.0);
INSERT INTO "coefficients" VALUES(548,199,'n46',NULL,0.022446277332006);
INSERT INTO "coefficients" VALUES(548,200,'c47',NULL,4.0);
INSERT INTO "coefficients" VALUES(548,201,'d47',NULL,14.0);
INSERT INTO "coefficients" VALUES(548,202,'t47',NULL,10.0);
INSERT INTO "coefficients" VALUES(548,203,'n47',NULL,-6.2689710414685e-05);
INSERT INTO "coefficients" VALUES(548,204,'c48',NULL,6.0);
INSERT INTO "coefficients" VALUES(548,205,'d48',NULL,3.0);
INSERT INTO "coefficients" VALUES(548,206,'t48',NULL,50.0);
INSERT INTO "coefficients" VALUES(548,207,'n48',NULL,-5.5711118565645e-10);
INSERT INTO "coefficients" VALUES(548,208,'c49',NULL,6.0);
INSERT INTO "coefficients" VALUES(548,209,'d49',NULL,6.0);
INSERT INTO "coefficients" VALUES(548,210,'t49',NULL,44.0);
INSERT INTO "coefficients" VALUES(548,211,'n49',NULL,-0.19905718354408);
INSERT INTO "coefficients" VALUES(548,212,'c50',NULL,6.0);
INSERT INTO "coefficients" VALUES(548,213,'d50',NULL,6.0);
INSERT INTO "coefficients" VALUES(548,214,'t50',NULL,46.0);
INSERT INTO "coefficients" VALUES(548,215,'n50',NULL,0.31777497330738);
INSERT INTO "coefficients" VALUES(548,216,'c51',NULL,6.0);
INSERT INTO "coefficients" VALUES(548,217,'d51',NULL,6.0);
INSERT INTO "coefficients" VALUES(548,218,'t51',NULL,50.0);
INSERT INTO "coefficients" VALUES(548,219,'n51',NULL,-0.11841182425981);
INSERT INTO "coefficients" VALUES(548,220,'d52',NULL,3.0);
INSERT INTO "coefficients" VALUES(548,221,'t52',NULL,0.0);
INSERT INTO "coefficients" VALUES(548,222,'n52',NULL,-31.306260323435);
INSERT INTO "coefficients" VALUES(548,223,'alpha52',NULL,20.0);
INSERT INTO "coefficients" VALUES(548,224,'beta52',NULL,150.0);
INSERT INTO "coefficients" VALUES(548,225,'gamma52',NULL,1.21);
INSERT INTO "coefficients" VALUES(548,226,'epsilon52',NULL,1.0);
INSERT INTO "coefficients" VALUES(548,227,'d53',NULL,3.0);
INSERT INTO "coefficients" VALUES(548,228,'t53',NULL,1.0);
INSERT INTO "coefficients" VALUES(548,229,'n53',NULL,31.546140237781);
INSERT INTO "coefficients" VALUES(548,230,'alpha53',NULL,20.0);
INSERT INTO "coefficients" VALUES(548,231,'beta53',NULL,150.0);
INSERT INTO "coefficients" VALUES(548,232,'gamma53',NULL,1.21);
INSERT INTO "coefficients" VALUES(548,233,'epsilon53',NULL,1.0);
INSERT INTO "coefficients" VALUES(548,234,'d54',NULL,3.0);
INSERT INTO "coefficients" VALUES(548,235,'t54',NULL,4.0);
INSERT INTO "coefficients" VALUES(548,236,'n54',NULL,-2521.3154341695);
INSERT INTO "coefficients" VALUES(548,237,'alpha54',NULL,20.0);
INSERT INTO "coefficients" VALUES(548,238,'beta54',NULL,250.0);
INSERT INTO "coefficients" VALUES(548,239,'gamma54',NULL,1.25);
INSERT INTO "coefficients" VALUES(548,240,'epsilon54',NULL,1.0);
INSERT INTO "coefficients" VALUES(549,0,'top0',NULL,235.0);
INSERT INTO "coefficients" VALUES(549,1,'top1',NULL,273.15);
INSERT INTO "coefficients" VALUES(549,2,'top2',NULL,647.096);
INSERT INTO "coefficients" VALUES(549,3,'T0',NULL,235.0);
INSERT INTO "coefficients" VALUES(549,4,'T1',NULL,273.15);
INSERT INTO "coefficients" VALUES(549,5,'T2',NULL,273.15);
INSERT INTO "coefficients" VALUES(549,6,'a0_0',NULL,735.299302252);
INSERT INTO "coefficients" VALUES(549,7,'a0_1',NULL,27.1400881695);
INSERT INTO "coefficients" VALUES(549,8,'a0_2',NULL,-0.0144366401476);
INSERT INTO "coefficients" VALUES(549,9,'a0_3',NULL,0.000599415201223);
INSERT INTO "coefficients" VALUES(549,10,'a0_4',NULL,1.66292011659e-05);
INSERT INTO "coefficients" VALUES(549,11,'a0_5',NULL,1.18847361931e-07);
INSERT INTO "coefficients" VALUES(549,12,'a1_0',NULL,1752.37780144);
INSERT INTO "coefficients" VALUES(549,13,'a1_1',NULL,26.2655104927);
INSERT INTO "coefficients" VALUES(549,14,'a1_2',NULL,-0.00932656258779);
INSERT INTO "coefficients" VALUES(549,15,'a1_3',NULL,-1.39887081358e-05);
INSERT INTO "coefficients" VALUES(549,16,'a1_4',NULL,-3.91446289682e-06);
INSERT INTO "coefficients" VALUES(549,17,'a1_5',NULL,-2.39392804333e-07);
INSERT INTO "coefficients" VALUES(549,18,'a1_6',NULL,-8.4163666187e-09);
INSERT INTO "coefficients" VALUES(549,19,'a1_7',NULL,-1.51448821381e-10);
INSERT INTO "coefficients" VALUES(549,20,'a1_8',NULL,-1.15245593001e-12);
INSERT INTO "coefficients" VALUES(549,21,'a2_0',NULL,1752.37780144);
INSERT INTO "coefficients" VALUES(549,22,'a2_1',NULL,26.2656805523);
INSERT INTO "coefficients" VALUES(549,23,'a2_2',NULL,-0.00919723855099);
INSERT INTO "coefficients" VALUES(549,24,'a2_3',NULL,1.79888683398e-05);
INSERT INTO "coefficients" VALUES(549,25,'a2_4',NULL,-9.20722304213e-08);
INSERT INTO "coefficients" VALUES(549,26,'a2_5',NULL,1.14679413248e-09);
INSERT INTO "coefficients" VALUES(549,27,'a2_6',NULL,-1.06257021898e-11);
INSERT INTO "coefficients" VALUES(549,28,'a2_7',NULL,7.53872259457e-14);
INSERT INTO "coefficients" VALUES(549,29,'a2_8',NULL,-4.06167880229e-16);
INSERT INTO "coefficients" VALUES(549,30,'a2_9',NULL,1.59168464135e-18);
INSERT INTO "coefficients" VALUES(549,31,'a2_10',NULL,-4.33487972524e-21);
INSERT INTO "coefficients" VALUES(549,32,'a2_11',NULL,7.73878621539e-24);
INSERT INTO "coefficients" VALUES(549,33,'a2_12',NULL,-8.13309031698e-27);
INSERT INTO "coefficients" VALUES(549,34,'a2_13',NULL,3.81753802513e-30);
INSERT INTO "coefficients" VALUES(550,0,'H0',NULL,1.67752);
INSERT INTO "coefficients" VALUES(550,1,'H1',NULL,2.20462);
INSERT INTO "coefficients" VALUES(550,2,'H2',NULL,0.6366564);
INSERT INTO "coefficients" VALUES(550,3,'H3',NULL,-0.241605);
INSERT INTO "coefficients" VALUES(550,4,'H0_0',NULL,0.520094);
INSERT INTO "coefficients" VALUES(550,5,'H0_1',NULL,0.222531);
INSERT INTO "coefficients" VALUES(550,6,'H0_2',NULL,-0.281378);
INSERT INTO "coefficients" VALUES(550,7,'H0_3',NULL,0.161913);
INSERT INTO "coefficients" VALUES(550,8,'H0_4',NULL,-0.0325372);
INSERT INTO "coefficients" VALUES(550,9,'H1_0',NULL,0.0850895);
INSERT INTO "coefficients" VALUES(550,10,'H1_1',NULL,0.999115);
INSERT INTO "coefficients" VALUES(550,11,'H1_2',NULL,-0.906851);
INSERT INTO "coefficients" VALUES(550,12,'H1_3',NULL,0.257399);
INSERT INTO "coefficients" VALUES(550,13,'H2_0',NULL,-1.08374);
INSERT INTO "coefficients" VALUES(550,14,'H2_1',NULL,1.88797);
INSERT INTO "coefficients" VALUES(550,15,'H2_2',NULL,-0.772479);
INSERT INTO "coefficients" VALUES(550,16,'H3_0',NULL,-0.289555);
INSERT INTO "coefficients" VALUES(550,17,'H3_1',NULL,1.26613);
INSERT INTO "coefficients" VALUES(550,18,'H3_2',NULL,-0.489837);
INSERT INTO "coefficients" VALUES(550,19,'H3_3',NULL,0.0);
INSERT INTO "coefficients" VALUES(550,20,'H3_4',NULL,0.0698452);
INSERT INTO "coefficients" VALUES(550,21,'H3_5',NULL,0.0);
INSERT INTO "coefficients" VALUES(550,22,'H3_6',NULL,-0.00435673);
INSERT INTO "coefficients" VALUES(550,23,'H4_0',NULL,0.0);
INSERT INTO "coefficients" VALUES(550,24,'H4_1',NULL,0.0);
INSERT INTO "coefficients" VALUES(550,25,'H4_2',NULL,-0.25704);
INSERT INTO "coefficients" VALUES(550,26,'H4_3',NULL,0.0);
INSERT INTO "coefficients" VALUES(550,27,'H4_4',NULL,0.0);
INSERT INTO "coefficients" VALUES(550,28,'H4_5',NULL,0.00872102);
INSERT INTO "coefficients" VALUES(550,29,'H5_0',NULL,0.0);
INSERT INTO "coefficients" VALUES(550,30,'H5_1',NULL,0.120573);
INSERT INTO "coefficients" VALUES(550,31,'H5_2',NULL,0.0);
INSERT INTO "coefficients" VALUES(550,32,'H5_3',NULL,0.0);
INSERT INTO "coefficients" VALUES(550,33,'H5_4',NULL,0.0);
INSERT INTO "coefficients" VALUES(550,34,'H5_5',NULL,0.0);
INSERT INTO "coefficients" VALUES(550,35,'H5_6',NULL,-0.000593264);
INSERT INTO "coefficients" VALUES(550,36,'pc',NULL,22064000.0);
INSERT INTO "coefficients" VALUES(550,37,'TR',NULL,1.5);
INSERT INTO "coefficients" VALUES(550,38,'xi0',NULL,0.13);
INSERT INTO "coefficients" VALUES(550,39,'Gamma0',NULL,0.06);
INSERT INTO "coefficients" VALUES(550,40,'nu',NULL,0.63);
INSERT INTO "coefficients" VALUES(550,41,'gamma',NULL,1.239);
INSERT INTO "coefficients" VALUES(550,42,'x_mu',NULL,0.068);
INSERT INTO "coefficients" VALUES(550,43,'qC',NULL,1.9);
INSERT INTO "coefficients" VALUES(550,44,'qD',NULL,1.1);
INSERT INTO "coefficients" VALUES(550,45,'xi_series',NULL,0.3817016416);
INSERT INTO "coefficients" VALUES(551,0,'L0',NULL,0.002443221);
INSERT INTO "coefficients" VALUES(551,1,'L1',NULL,0.01323095);
INSERT INTO "coefficients" VALUES(551,2,'L2',NULL,0.006770357);
INSERT INTO "coefficients" VALUES(551,3,'L3',NULL,-0.003454586);
INSERT INTO "coefficients" VALUES(551,4,'L4',NULL,0.0004096266);
INSERT INTO "coefficients" VALUES(551,5,'L0_0',NULL,1.60397357);
INSERT INTO "coefficients" VALUES(551,6,'L0_1',NULL,-0.646013523);
INSERT INTO "coefficients" VALUES(551,7,'L0_2',NULL,0.111443906);
INSERT INTO "coefficients" VALUES(551,8,'L0_3',NULL,0.102997357);
INSERT INTO "coefficients" VALUES(551,9,'L0_4',NULL,-0.0504123634);
INSERT INTO "coefficients" VALUES(551,10,'L0_5',NULL,0.00609859258);
INSERT INTO "coefficients" VALUES(551,11,'L1_0',NULL,2.33771842);
INSERT INTO "coefficients" VALUES(551,12,'L1_1',NULL,-2.78843778);
INSERT INTO "coefficients" VALUES(551,13,'L1_2',NULL,1.53616167);
INSERT INTO "coefficients" VALUES(551,14,'L1_3',NULL,-0.463045512);
INSERT INTO "coefficients" VALUES(551,15,'L1_4',NULL,0.0832827019);
INSERT INTO "coefficients" VALUES(551,16,'L1_5',NULL,-0.00719201245);
INSERT INTO "coefficients" VALUES(551,17,'L2_0',NULL,2.19650529);
INSERT INTO "coefficients" VALUES(551,18,'L2_1',NULL,-4.54580785);
INSERT INTO "coefficients" VALUES(551,19,'L2_2',NULL,3.55777244);
INSERT INTO "coefficients" VALUES(551,20,'L2_3',NULL,-1.40944978);
INSERT INTO "coefficients" VALUES(551,21,'L2_4',NULL,0.275418278);
INSERT INTO "coefficients" VALUES(551,22,'L2_5',NULL,-0.0205938816);
INSERT INTO "coefficients" VALUES(551,23,'L3_0',NULL,-1.21051378);
INSERT INTO "coefficients" VALUES(551,24,'L3_1',NULL,1.60812989);
INSERT INTO "coefficients" VALUES(551,25,'L3_2',NULL,-0.621178141);
INSERT INTO "coefficients" VALUES(551,26,'L3_3',NULL,0.0716373224);
INSERT INTO "coefficients" VALUES(551,27,'L4_0',NULL,-2.720337);
INSERT INTO "coefficients" VALUES(551,28,'L4_1',NULL,4.57586331);
INSERT INTO "coefficients" VALUES(551,29,'L4_2',NULL,-3.18369245);
INSERT INTO "coefficients" VALUES(551,30,'L4_3',NULL,1.1168348);
INSERT INTO "coefficients" VALUES(551,31,'L4_4',NULL,-0.19268305);
INSERT INTO "coefficients" VALUES(551,32,'L4_5',NULL,0.012913842);
INSERT INTO "coefficients" VALUES(551,33,'pc',NULL,22064000.0);
INSERT INTO "coefficients" VALUES(551,34,'TR',NULL,1.5);
INSERT INTO "coefficients" VALUES(551,35,'xi0',NULL,0.13);
INSERT INTO "coefficients" VALUES(551,36,'Gamma0',NULL,0.06);
INSERT INTO "coefficients" VALUES(551,37,'nu',NULL,0.63);
INSERT INTO "coefficients" VALUES(551,38,'gamma',NULL,1.239);
INSERT INTO "coefficients" VALUES(551,39,'Lambda',NULL,177.8514);
INSERT INTO "coefficients" VALUES(551,40,'qD',NULL,0.4);
INSERT INTO "coefficients" VALUES(551,41,'y_min',NULL,1.2e-07);
INSERT INTO "coefficients" VALUES(552,0,'top0',NULL,235.0);
INSERT INTO "coefficients" VALUES(552,1,'top1',NULL,280.0);
INSERT INTO "coefficients" VALUES(552,2,'T0',NULL,235.0);
INSERT INTO "coefficients" VALUES(552,3,'T1',NULL,273.152519);
INSERT INTO "coefficients" VALUES(552,4,'a0_0',NULL,-86.5861516541);
INSERT INTO "coefficients" VALUES(552,5,'a0_1',NULL,1.79381095517);
INSERT INTO "coefficients" VALUES(552,6,'a0_2',NULL,0.0146650121471);
INSERT INTO "coefficients" VALUES(552,7,'a0_3',NULL,-0.000610108849992);
INSERT INTO "coefficients" VALUES(552,8,'a0_4',NULL,-1.66081323988e-05);
INSERT INTO "coefficients" VALUES(552,9,'a0_5',NULL,-1.18934543431e-07);
INSERT INTO "coefficients" VALUES(552,10,'a1_0',NULL,0.0);
INSERT INTO "coefficients" VALUES(552,11,'a1_1',NULL,2.64489034314);
INSERT INTO "coefficients" VALUES(552,12,'a1_2',NULL,0.00843168389198);
INSERT INTO "coefficients" VALUES(552,13,'a1_3',NULL,-2.42229691918e-05);
INSERT INTO "coefficients" VALUES(552,14,'a1_4',NULL,-9.43792526863e-08);
INSERT INTO "coefficients" VALUES(552,15,'a1_5',NULL,-2.46342197353e-08);
INSERT INTO "coefficients" VALUES(552,16,'a1_6',NULL,-8.00974284005e-10);
INSERT INTO "coefficients" VALUES(552,17,'a1_7',NULL,-1.17575277491e-11);
INSERT INTO "coefficients" VALUES(552,18,'b0_0',NULL,1.9649470088e-07);
INSERT INTO "coefficients" VALUES(552,19,'b0_1',NULL,5.24738210058e-10);
INSERT INTO "coefficients" VALUES(552,20,'b0_2',NULL,-1.85341381768e-11);
INSERT INTO "coefficients" VALUES(552,21,'b0_3',NULL,2.28504931033e-13);
INSERT INTO "coefficients" VALUES(552,22,'b0_4',NULL,-1.34536997082e-14);
INSERT INTO "coefficients" VALUES(552,23,'b0_5',NULL,-5.30548007996e-16);
INSERT INTO "coefficients" VALUES(552,24,'b0_6',NULL,-1.29073161556e-17);
INSERT INTO "coefficients" VALUES(552,25,'b1_0',NULL,4.11578528352e-16);
INSERT INTO "coefficients" VALUES(552,26,'b1_1',NULL,-4.31665298985e-18);
INSERT INTO "coefficients" VALUES(552,27,'b1_2',NULL,1.15349625022e-19);
INSERT INTO "coefficients" VALUES(552,28,'b1_3',NULL,-3.36920993528e-21);
INSERT INTO "coefficients" VALUES(552,29,'b1_4',NULL,-4.21744245241e-23);
INSERT INTO "coefficients" VALUES(552,30,'b1_5',NULL,-2.47263273417e-25);
INSERT INTO "coefficients" VALUES(552,31,'b1_6',NULL,7.54520219186e-26);
INSERT INTO "coefficients" VALUES(552,32,'b2_0',NULL,-5.63706537731e-25);
INSERT INTO "coefficients" VALUES(552,33,'b2_1',NULL,9.02189055686e-27);
INSERT INTO "coefficients" VALUES(552,34,'b2_2',NULL,-9.11907159907e-28);
INSERT INTO "coefficients" VALUES(552,35,'b2_3',NULL,1.57122312035e-29);
INSERT INTO "coefficients" VALUES(552,36,'b2_4',NULL,1.21927060546e-30);
INSERT INTO "coefficients" VALUES(552,37,'b2_5',NULL,3.6239921036e-32);
INSERT INTO "coefficients" VALUES(552,38,'b3_0',NULL,4.42857948699e-34);
INSERT INTO "coefficients" VALUES(552,39,'b3_1',NULL,-9.03768605555e-36);
INSERT INTO "coefficients" VALUES(552,40,'b3_2',NULL,7.40461714818e-36);
INSERT INTO "coefficients" VALUES(552,41,'b3_3',NULL,1.49829089806e-37);
INSERT INTO "coefficients" VALUES(552,42,'b3_4',NULL,-1.92653909493e-39);
INSERT INTO "coefficients" VALUES(552,43,'b3_5',NULL,-5.81247821718e-41);
INSERT INTO "coefficients" VALUES(552,44,'b4_0',NULL,4.11925295092e-43);
INSERT INTO "coefficients" VALUES(552,45,'b4_1',NULL,-1.13950720435e-45);
INSERT INTO "coefficients" VALUES(552,46,'b4_2',NULL,-2.87633773679e-44);
INSERT INTO "coefficients" VALUES(552,47,'b4_3',NULL,-9.79324025157e-46);
INSERT INTO "coefficients" VALUES(553,0,'B',NULL,0.2358);
INSERT INTO "coefficients" VALUES(553,1,'mu',NULL,1.256);
INSERT INTO "coefficients" VALUES(553,2,'b',NULL,-0.625);
INSERT INTO "coefficients" VALUES(553,3,'Tc',NULL,647.096);
INSERT INTO "coefficients" VALUES(554,0,'a0',NULL,0.244257733);
INSERT INTO "coefficients" VALUES(554,1,'a1',NULL,0.00974634476);
INSERT INTO "coefficients" VALUES(554,2,'a2',NULL,-0.00373234996);
INSERT INTO "coefficients" VALUES(554,3,'a3',NULL,0.000268678472);
INSERT INTO "coefficients" VALUES(554,4,'a4',NULL,0.0015892057);
INSERT INTO "coefficients" VALUES(554,5,'a5',NULL,0.00245934259);
INSERT INTO "coefficients" VALUES(554,6,'a6',NULL,0.90070492);
INSERT INTO "coefficients" VALUES(554,7,'a7',NULL,-0.0166626219);
INSERT INTO "coefficients" VALUES(554,8,'n_air',NULL,1.00027);
INSERT INTO "coefficients" VALUES(554,9,'Lambda_UV',NULL,0.229202);
INSERT INTO "coefficients" VALUES(554,10,'Lambda_IR',NULL,5.432937);
INSERT INTO "coefficients" VALUES(994,0,'a10','-3.960277082914196',-3.96027708291419600072e+00);
INSERT INTO "coefficients" VALUES(994,1,'a11','2.364985439927896',2.36498543992789578283e+00);
INSERT INTO "coefficients" VALUES(994,2,'a12','-2.297192677926931',-2.2971926779269309371e+00);
INSERT INTO "coefficients" VALUES(994,3,'a13','1.084236677965811',1.08423667796581102429e+00);
INSERT INTO "coefficients" VALUES(994,4,'a14','-0.2082838032538078',-2.08283803253807797695e-01);
INSERT INTO "coefficients" VALUES(994,5,'a15','0.01384668960276268',1.38466896027626806126e-02);
INSERT INTO "coefficients" VALUES(994,6,'a20','0.006718274915042545',6.71827491504254498133e-03);
INSERT INTO "coefficients" VALUES(994,7,'a21','-0.004189310065700228',-4.18931006570022815282e-03);
INSERT INTO "coefficients" VALUES(994,8,'a22','0.004217855150521485',4.21785515052148542169e-03);
INSERT INTO "coefficients" VALUES(994,9,'a23','-0.002098175015168549',-2.09817501516854900897e-03);
INSERT INTO "coefficients" VALUES(994,10,'a24','0.4320396064279943e-3',4.320396064279943024e-04);
INSERT INTO "coefficients" VALUES(994,11,'a25','-0.3085736200827762e-4',-3.08573620082776224528e-05);
INSERT INTO "coefficients" VALUES(994,12,'b00','465.2368895738778',4.65236889573877817824e+02);
INSERT INTO "coefficients" VALUES(994,13,'b01','-735.7659115078492',-7.35765911507849182252e+02);
INSERT INTO "coefficients" VALUES(994,14,'b02','804.9474471229078',8.04947447122907760747e+02);
INSERT INTO "coefficients" VALUES(994,15,'b03','-385.1567226335254',-3.85156722633525419033e+02);
INSERT INTO "coefficients" VALUES(994,16,'b04','76.83567325060636',7.68356732506063622167e+01);
INSERT INTO "coefficients" VALUES(994,17,'b05','-5.344471051003636',-5.34447105100363639706e+00);
INSERT INTO "coefficients" VALUES(994,18,'b10','1.363639420626777',1.36363942062677701017e+00);
INSERT INTO "coefficients" VALUES(994,19,'b11','-1.045141211927259',-1.0451412119272589507e+00);
INSERT INTO "coefficients" VALUES(994,20,'b12','-0.1235977208379671',-1.23597720837967106621e-01);
INSERT INTO "coefficients" VALUES(994,21,'b13','0.2949787661294862',2.94978766129486202896e-01);
INSERT INTO "coefficients" VALUES(994,22,'b14','-0.08356911375713991',-0.0835691137571399);
INSERT INTO "coefficients" VALUES(994,23,'b15','0.006983695423140266',6.98369542314026571505e-03);
INSERT INTO "coefficients" VALUES(994,24,'c00','-95.7543326012424',-95.7543326012424);
INSERT INTO "coefficients" VALUES(994,25,'c01','219.3912124011633',2.19391212401163301134e+02);
INSERT INTO "coefficients" VALUES(994,26,'c02','-316.3342590148772',-3.16334259014877204672e+02);
INSERT INTO "coefficients" VALUES(994,27,'c03','161.5325338313048',1.6153253383130478937e+02);
INSERT INTO "coefficients" VALUES(994,28,'c04','-32.58974065536027',-3.25897406553602735361e+01);
INSERT INTO "coefficients" VALUES(994,29,'c05','2.255489178160482',2.25548917816048177797e+00);
INSERT INTO "coefficients" VALUES(994,30,'c10','-0.6326628596841564',-6.32662859684156364536e-01);
INSERT INTO "coefficients" VALUES(994,31,'c11','1.003477929300484',1.00347792930048407278e+00);
INSERT INTO "coefficients" VALUES(994,32,'c12','-0.3280357707923063',-3.28035770792306280441e-01);
INSERT INTO "coefficients" VALUES(994,33,'c13','-0.01114564935627558',-1.11456493562755807463e-02);
INSERT INTO "coefficients" VALUES(994,34,'c14','0.01780576527138107',1.78057652713810715683e-02);
INSERT INTO "coefficients" VALUES(994,35,'c15','-0.001837093997577756',-1.83709399757775600735e-03);
INSERT INTO "coefficients" VALUES(995,0,'a',NULL,1.2);
INSERT INTO "coefficients" VALUES(995,1,'b0',NULL,0.842);
INSERT INTO "coefficients" VALUES(995,2,'b1',NULL,0.0016414);
INSERT INTO "coefficients" VALUES(996,0,'mu',NULL,0.660036363636364);
INSERT INTO "coefficients" VALUES(996,1,'sigma',NULL,0.0521377438043144);
INSERT INTO "coefficients" VALUES(996,2,'c0',NULL,55.0110013350386);
INSERT INTO "coefficients" VALUES(996,3,'c1',NULL,57.4166682907763);
INSERT INTO "coefficients" VALUES(996,4,'c2',NULL,23.9376211870673);
INSERT INTO "coefficients" VALUES(996,5,'c3',NULL,-23.0924483393181);
INSERT INTO "coefficients" VALUES(996,6,'c4',NULL,-10.9718095175445);
INSERT INTO "coefficients" VALUES(996,7,'c5',NULL,9.50132460833796);
INSERT INTO "coefficients" VALUES(996,8,'c6',NULL,1.60535142980859);
INSERT INTO "coefficients" VALUES(996,9,'c7',NULL,-1.25354043437046);
INSERT INTO "coefficients" VALUES(996,10,'M',NULL,0.086845);
INSERT INTO "coefficients" VALUES(997,0,'a000',NULL,0.843463489391964);
INSERT INTO "coefficients" VALUES(997,1,'a001',NULL,-8.57988932927365305358e-02);
INSERT INTO "coefficients" VALUES(997,2,'a002',NULL,7.68231049171808483277e-02);
INSERT INTO "coefficients" VALUES(997,3,'a010',NULL,3.56475557611171500749e-01);
INSERT INTO "coefficients" VALUES(997,4,'a011',NULL,1.90991415797624186634e-01);
INSERT INTO "coefficients" VALUES(997,5,'a012',NULL,-5.70787589032197700822e-02);
INSERT INTO "coefficients" VALUES(997,6,'a020',NULL,2.28052746468663292134e+00);
INSERT INTO "coefficients" VALUES(997,7,'a021',NULL,-3.4307260379865889277e-01);
INSERT INTO "coefficients" VALUES(997,8,'a030',NULL,-1.49298245796422124342e+00);
INSERT INTO "coefficients" VALUES(997,9,'a100',NULL,-2.02503152781439738072e-01);
INSERT INTO "coefficients" VALUES(997,10,'a101',NULL,5.15799067980666440386e-03);
INSERT INTO "coefficients" VALUES(997,11,'a102',NULL,-1.13039034453614142816e-01);
INSERT INTO "coefficients" VALUES(997,12,'a110',NULL,-6.41705248988695409195e-01);
INSERT INTO "coefficients" VALUES(997,13,'a111',NULL,-4.13389570996480548714e-01);
INSERT INTO "coefficients" VALUES(997,14,'a120',NULL,-2.6279864183166226077e+00);
INSERT INTO "coefficients" VALUES(997,15,'a200',NULL,4.88577398526385486832e-01);
INSERT INTO "coefficients" VALUES(997,16,'a201',NULL,0.0533293214785279);
INSERT INTO "coefficients" VALUES(997,17,'a210',NULL,4.31713549516755112911e-01);
INSERT INTO "coefficients" VALUES(997,18,'a300',NULL,-2.99690681198680419772e-01);
CREATE TABLE compositions (
	id INTEGER NOT NULL, 
	dataset_id INTEGER NOT NULL, 
	molality DOUBLE, 
	salinity DOUBLE, 
	composition TEXT, 
	printed TEXT, 
	CONSTRAINT pk_compositions PRIMARY KEY (id), 
	CONSTRAINT fk_compositions_dataset_id FOREIGN KEY(dataset_id) REFERENCES datasets (id) ON DELETE CASCADE
);
INSERT INTO "compositions" VALUES(614,46,0.18388,19.9995914982,'CaCl2=0.18388','0.18388');
INSERT INTO "compositions" VALUES(615,46,0.47423,50.0003279437,'CaCl2=0.47423','0.47423');
INSERT INTO "compositions" VALUES(616,46,1.59005,149.9996538969,'CaCl2=1.59005','1.59005');
INSERT INTO "compositions" VALUES(617,46,3.00344,250.0002540399,'CaCl2=3.00344','3.00344');
INSERT INTO "compositions" VALUES(618,46,4.8517,349.9998032579,'CaCl2=4.8517','4.85170');
INSERT INTO "compositions" VALUES(619,46,6.00687,399.9999256288,'CaCl2=6.00687','6.00687');
INSERT INTO "compositions" VALUES(620,47,1.0,55.2158053855,'NaCl=1','1.0');
INSERT INTO "compositions" VALUES(621,47,2.0,104.653105277,'NaCl=2','2.0');
INSERT INTO "compositions" VALUES(622,48,1.0,55.2158053855,'NaCl=1','1.0');
INSERT INTO "compositions" VALUES(623,49,9.42117356418697760034e+00,450.0,'LiBr=9.421173564','45');
INSERT INTO "compositions" VALUES(624,49,1.40736049539089442812e+01,550.0,'LiBr=14.07360495','55');
INSERT INTO "compositions" VALUES(625,49,1.72721515343427931554e+01,600.0,'LiBr=17.27215153','60');
CREATE TABLE correlation_uses (
	correlation_id INTEGER NOT NULL, 
	role TEXT NOT NULL, 
	model TEXT NOT NULL, 
	system TEXT NOT NULL, 
	property TEXT NOT NULL, 
	CONSTRAINT pk_correlation_uses PRIMARY KEY (correlation_id, role), 
	CONSTRAINT fk_correlation_uses_correlation_id FOREIGN KEY(correlation_id) REFERENCES correlations (id) ON DELETE CASCADE, 
	CONSTRAINT fk_correlation_uses_system_property_model FOREIGN KEY(system, property, model) REFERENCES correlations (system, property, model) DEFERRABLE INITIALLY DEFERRED
);
INSERT INTO "correlation_uses" VALUES(650,'equation','iapws-water','water','density');
INSERT INTO "correlation_uses" VALUES(651,'equation','iapws-water','water','density');
INSERT INTO "correlation_uses" VALUES(652,'equation','iapws-water','water','density');
INSERT INTO "correlation_uses" VALUES(653,'equation','iapws-water','water','density');
INSERT INTO "correlation_uses" VALUES(654,'equation','iapws-water','water','density');
INSERT INTO "correlation_uses" VALUES(655,'equation','iapws-water','water','density');
INSERT INTO "correlation_uses" VALUES(655,'viscosity','iapws-water','water','viscosity');
INSERT INTO "correlation_uses" VALUES(658,'rho_w','iapws-water','water','density');
INSERT INTO "correlation_uses" VALUES(659,'equation','iapws-water','water','density');
INSERT INTO "correlation_uses" VALUES(1320,'rho_w','iapws-water','water','density');
INSERT INTO "correlation_uses" VALUES(1322,'water','iapws-water','water','density');
CREATE TABLE correlations (
	id INTEGER NOT NULL, 
	source TEXT NOT NULL, 
	model TEXT NOT NULL, 
	system TEXT NOT NULL, 
	property TEXT NOT NULL, 
	form TEXT NOT NULL, 
	tier TEXT NOT NULL, 
	units TEXT NOT NULL, 
	options TEXT NOT NULL, 
	coefficient_set_id INTEGER NOT NULL, 
	temperature_min DOUBLE NOT NULL, 
	temperature_max DOUBLE NOT NULL, 
	pressure_min DOUBLE, 
	pressure_max DOUBLE, 
	basis TEXT NOT NULL, 
	composition_min DOUBLE NOT NULL, 
	composition_max DOUBLE NOT NULL, 
	accuracy_percent DOUBLE, 
	accuracy_absolute DOUBLE, 
	accuracy_note TEXT, 
	fitted_to TEXT, 
	read_from TEXT, 
	note TEXT, covariance TEXT, 
	CONSTRAINT pk_correlations PRIMARY KEY (id), 
	CONSTRAINT ck_correlations_basis CHECK (basis = 'molality' OR basis = 'mass_fraction' OR basis = 'mole_fraction' OR basis = 'molarity' OR basis = 'salinity' OR basis = 'amount_content' OR basis = 'mass_concentration' OR basis = 'mass_ratio' OR basis = 'mole_ratio'), 
	CONSTRAINT ck_correlations_tier CHECK (tier = 'preferred' OR tier = 'recommended' OR tier = 'standard' OR tier = 'published' OR tier = 'fallback' OR tier = 'named'), 
	CONSTRAINT ck_correlations_pressure_term CHECK ((pressure_min IS NULL) = (pressure_max IS NULL)), 
	CONSTRAINT ck_correlations_composition CHECK (composition_min <= composition_max), 
	CONSTRAINT ck_correlations_pressure CHECK (pressure_min <= pressure_max), 
	CONSTRAINT ck_correlations_temperature CHECK (temperature_min <= temperature_max), 
	CONSTRAINT fk_correlations_coefficient_set_id FOREIGN KEY(coefficient_set_id) REFERENCES coefficient_sets (id), 
	CONSTRAINT fk_correlations_property FOREIGN KEY(property) REFERENCES properties (name), 
	CONSTRAINT fk_correlations_source FOREIGN KEY(source) REFERENCES sources ("key") ON DELETE CASCADE, 
	CONSTRAINT fk_correlations_system FOREIGN KEY(system) REFERENCES systems ("key"), 
	CONSTRAINT uq_correlations_system_property_model UNIQUE (system, property, model)
);
INSERT INTO "correlations" VALUES(648,'iapws-water','iapws-water','water','density','iapws-95','standard','{}','{"uncertainty":"273.15, 373.15, 102000, 0.0001; 273.15, 423, 10e6, 0.001; 250, 273.15, 10e6, 0.004; 250, 273.15, 100e6, 0.07; 235, 250, 10e6, 0.04; 235, 250, 100e6, 0.3"}',548,235.0,623.15,0.0,100000000.0,'molality',0.0,0.0,0.1,NULL,'NIST''s summary of IAPWS-95 gives 0.0001 % at 1 atm, 0.001 % to 423 K and 10 MPa, and under 0.1 % elsewhere. In cold water, the difference from the IAPWS guideline on supercooled water.',NULL,NULL,NULL,NULL);
INSERT INTO "correlations" VALUES(649,'iapws-water','iapws-water','water','vapor_pressure','water-curve','standard','{}','{"uncertainty":"273.15, 623.15, inf, 0.025; 250, 273.15, inf, 0.06; 235, 250, inf, 0.2; 190, 235, inf, 1.5"}',549,190.0,623.15,NULL,NULL,'molality',0.0,0.0,0.025,NULL,'NIST''s summary of IAPWS-95 gives 0.025 % in vapour pressure. In supercooled water, the difference from Murphy and Koop 2005, and below 235 K theirs from Koop 2000.',NULL,'Fitted by scripts/fit_water.py to the IAPWS-95 saturation pressure of chemicals 1.5.2, and below 235 K to the shape of Murphy and Koop 2005 (10.1256/qj.04.94), read from several public implementations',NULL,NULL);
INSERT INTO "correlations" VALUES(650,'iapws-water','iapws-water','water','heat_capacity','iapws-95-derivative','standard','{}','{"uncertainty":"273.15, 300, 10e6, 0.1; 273.15, 300, 100e6, 0.2; 250, 273.15, 10e6, 0.3; 250, 273.15, 100e6, 2; 235, 250, 10e6, 0.9; 235, 250, 100e6, 10"}',8,235.0,623.15,0.0,100000000.0,'molality',0.0,0.0,0.1,NULL,'NIST''s summary of IAPWS-95 gives 0.1 % in the liquid, and more at high pressure and near the critical point. In cold water, the difference from the IAPWS guideline on supercooled water.',NULL,NULL,NULL,NULL);
INSERT INTO "correlations" VALUES(651,'iapws-water','iapws-water','water','enthalpy','iapws-95-derivative','standard','{}','{"uncertainty":"273.15, 300, 10e6, 0.1; 273.15, 300, 100e6, 0.2; 250, 273.15, 10e6, 0.3; 250, 273.15, 100e6, 2; 235, 250, 10e6, 0.9; 235, 250, 100e6, 10"}',8,235.0,623.15,0.0,100000000.0,'molality',0.0,0.0,0.1,NULL,'that of the heat capacity, whose integral it is.',NULL,NULL,'Reference: the saturated liquid at the triple point, 273.16 K, has zero internal energy, and so an enthalpy of 0.612 J/kg.',NULL);
INSERT INTO "correlations" VALUES(652,'iapws-water','iapws-water','water','speed_of_sound','iapws-95-derivative','standard','{}','{"uncertainty":"273.15, 300, 10e6, 0.1; 273.15, 300, 100e6, 0.1; 250, 273.15, 10e6, 0.3; 250, 273.15, 100e6, 2; 235, 250, 10e6, 3; 235, 250, 100e6, 6"}',8,235.0,623.15,0.0,100000000.0,'molality',0.0,0.0,0.1,NULL,'NIST''s summary of IAPWS-95 gives 0.1 % or less in the liquid, and more near the critical point. In cold water, the difference from the IAPWS guideline on supercooled water.',NULL,NULL,NULL,NULL);
INSERT INTO "correlations" VALUES(653,'iapws-water','iapws-water','water','second_virial_coefficient','iapws-95-derivative','standard','{}','{}',8,190.0,623.15,NULL,NULL,'molality',0.0,0.0,NULL,NULL,NULL,NULL,NULL,NULL,NULL);
INSERT INTO "correlations" VALUES(654,'iapws-water','iapws-water','water','viscosity','iapws-viscosity','standard','{"value":"uPa s"}','{"uncertainty":"273.15, 383.15, 0.3e6, 1; 0, 273.15, inf, nan"}',550,245.0,623.15,0.0,100000000.0,'molality',0.0,0.0,4.7,NULL,'1 % near ambient pressure, as IAPWS states. Under pressure 4.7 %, which holds 95 % of 112 ThermoML points from 7 papers to 470 K and 60 MPa and includes their own scatter. Unknown in supercooled water.',NULL,'iapws 1.5.5 (PyPI), iapws/_iapws.py, and chemicals 1.5.2','IAPWS 2008: Huber and others 2009, doi:10.1063/1.3088050.',NULL);
INSERT INTO "correlations" VALUES(655,'iapws-water','iapws-water','water','thermal_conductivity','iapws-conductivity','standard','{"value":"mW/(m K)"}','{"uncertainty":"273.15, 475, inf, 0.8; 0, 273.15, inf, nan"}',551,250.0,623.15,0.0,100000000.0,'molality',0.0,0.0,1.6,NULL,'95 % of ThermoML''s points to 40 MPa lie within 0.8 % up to 475 K (32 points, 2 papers) and 1.6 % above (16 points, 2 papers). Unknown in supercooled water.',NULL,'iapws 1.5.5 (PyPI), iapws/_iapws.py, and chemicals 1.5.2','IAPWS 2011: Huber and others 2012, doi:10.1063/1.4738955.',NULL);
INSERT INTO "correlations" VALUES(656,'iapws-water','iapws-water','water','ice_water_activity','ice-curve','standard','{}','{"uncertainty":"270, 280, inf, 0.006; 260, 270, inf, 0.013; 250, 260, inf, 0.06; 235, 250, inf, 0.15; 190, 235, 1e6, 1.5; 190, 235, inf, nan"}',552,190.0,273.16,0.0,100000000.0,'molality',0.0,0.0,0.15,NULL,'the difference from Murphy and Koop 2005, and below 235 K theirs from Koop 2000.',NULL,'Fitted by scripts/fit_water.py to IAPWS-06 ice (gsw 3.6.23) and IAPWS-95 water (chemicals 1.5.2), and below 235 K to the shape of Murphy and Koop 2005 (10.1256/qj.04.94)',NULL,NULL);
INSERT INTO "correlations" VALUES(657,'iapws-water','iapws-water','water','surface_tension','expression','standard','{}','{"definitions":"tau = 1 - T/Tc","expression":"B*tau^mu*(1 + b*tau)"}',553,248.15,623.15,NULL,NULL,'molality',0.0,0.0,NULL,NULL,NULL,NULL,'iapws 1.5.5 (PyPI), iapws/_iapws.py',NULL,NULL);
INSERT INTO "correlations" VALUES(658,'iapws-water','iapws-water','water','refractive_index','expression','standard','{}','{"definitions":"delta = rho_w/1000\ntheta = T/273.15\nLambda = 589.3/589\nA = delta*(a0 + a1*delta + a2*theta + a3*Lambda^2*theta + a4/Lambda^2\n    + a5/(Lambda^2 - Lambda_UV^2) + a6/(Lambda^2 - Lambda_IR^2) + a7*delta^2)\n","expression":"sqrt((1 + 2*A)/(1 - A))/n_air"}',554,261.15,623.15,0.0,100000000.0,'molality',0.0,0.0,NULL,NULL,NULL,NULL,'iapws 1.5.5 (PyPI), iapws/_iapws.py; n_air is the ratio to ICUMSA''s value at 20 °C, in chemicals 1.5.2','Relative to air, as a refractometer reads it. IAPWS gives it relative to vacuum, which is 1.00027 times as much.',NULL);
INSERT INTO "correlations" VALUES(659,'iapws-water','iapws-water','water','entropy','iapws-95-derivative','standard','{}','{"uncertainty":"273.15, 300, 10e6, 0.1; 273.15, 300, 100e6, 0.2; 250, 273.15, 10e6, 0.3; 250, 273.15, 100e6, 2; 235, 250, 10e6, 0.9; 235, 250, 100e6, 10"}',8,235.0,623.15,0.0,100000000.0,'molality',0.0,0.0,0.1,NULL,'that of the heat capacity, whose integral it is.',NULL,NULL,'Reference: the saturated liquid at the triple point, 273.16 K, has zero entropy.',NULL);
INSERT INTO "correlations" VALUES(1319,'safarov-cacl2','safarov-cacl2','CaCl2','density','safarov-density','published','{"T":"K","p":"MPa","composition":"mol/kg","value":"g/cm3"}','{}',994,298.15,398.15,100000.0,60000000.0,'molality',0.18388,6.00687,0.053,NULL,'at the six measured molalities only: the 0.044 % that holds 95 % of the paper''s 240 points, combined with its apparatus''s 0.03 % on water.','safarov-cacl2',NULL,NULL,NULL);
INSERT INTO "correlations" VALUES(1320,'feuerecker-1994','feuerecker-1994','LiBr','density','expression','published','{"T":"degC"}','{"definitions":"b = b0 + b1*T","expression":"rho_w*(exp(a*w) + exp(b*w^2))/2"}',995,273.15,373.15,NULL,NULL,'mass_fraction',0.4,0.75,NULL,NULL,NULL,NULL,NULL,NULL,NULL);
INSERT INTO "correlations" VALUES(1321,'feuerecker-1994','feuerecker-1994','LiBr','solubility','expression','published','{"T":"degC"}','{"unknown":"w_s","low":"0.57","high":"0.71","residual":"poly((w_s - mu)/sigma, c0, c1, c2, c3, c4, c5, c6, c7) - T","expression":"w_s/(M*(1 - w_s))"}',996,278.15,373.15,NULL,NULL,'molality',0.0,0.0,NULL,NULL,NULL,NULL,NULL,NULL,NULL);
INSERT INTO "correlations" VALUES(1322,'my-fit','my-fit','CaCl2','density','expression','named','{}','{"expression":"water*exp(a000*w + a001*w*(p/1e8) + a002*w*(p/1e8)^2 + a010*w*(298.15/T - 1) + a011*w*(298.15/T - 1)*(p/1e8) + a012*w*(298.15/T - 1)*(p/1e8)^2 + a020*w*(298.15/T - 1)^2 + a021*w*(298.15/T - 1)^2*(p/1e8) + a030*w*(298.15/T - 1)^3 + a100*w^1.5 + a101*w^1.5*(p/1e8) + a102*w^1.5*(p/1e8)^2 + a110*w^1.5*(298.15/T - 1) + a111*w^1.5*(298.15/T - 1)*(p/1e8) + a120*w^1.5*(298.15/T - 1)^2 + a200*w^2 + a201*w^2*(p/1e8) + a210*w^2*(298.15/T - 1) + a300*w^2.5)"}',997,298.15,398.15,100000.0,60000000.0,'molality',0.18388,6.00687,0.0802,NULL,'the 0.08 % that holds 95 % of the deviations of points whose molality was left out, with the 0.0026 % that the points state.','safarov-cacl2',NULL,NULL,'{"a000":[0.000017174080913028666,-0.00001512677976044644,4.161092015891039e-6,0.00003482644093058246,-0.000011469375251444697,7.873670847473419e-7,0.000013999655897842655,4.639244497074111e-7,-2.419994819017369e-6,-0.00009627605457525168,0.00005076777496287857,-6.823628230145738e-6,-0.0001226827749467153,0.00001948181149083188,-0.000024336670552002937,0.0001769964812960407,-0.000042229066437845776,0.00010655039832820957,-0.00010708930322365287],"a001":[-0.00001512677976044644,0.0000910762753578754,-0.00007419477738862402,-0.000018121152678151055,0.00006469498419638615,-0.000020227576824624843,-0.000018324126654991683,-3.272614614976263e-6,-9.333514359908217e-6,0.00004658893500503241,-0.00024426434644493123,0.00012146829806351801,0.00002814400758412693,-0.00009099306395675581,0.000025076646732478567,-0.000032150413730137866,0.0001547493043048125,6.74770188219598e-7,-5.448544689453541e-6],"a002":[4.161092015891039e-6,-0.00007419477738862402,0.0001319760915788251,5.616084479067372e-7,-0.00003381164019424176,0.0000333428187595532,3.810815852299947e-6,-2.2259245424284082e-7,-0.00001698404510298764,-9.373918195884424e-7,0.00011278189235356741,-0.00021624527308869283,0.000013800095098502818,0.000023586437395799305,-0.00001614596604071154,-0.000012699827964371497,0.000014251441631994836,-0.000021269342423152153,5.115449115489978e-6],"a010":[0.00003482644093058246,-0.000018121152678151055,5.616084479067372e-7,0.00043332223043019314,-0.00014311764089557468,4.824117848747552e-6,0.0009011702184097682,-0.00009045952863455078,0.0004063008631777204,-0.00010930373497857942,0.00003095198969368278,5.175109372385431e-7,-0.001156102862269695,0.00019926690691655073,-0.0012251427741025956,0.0000740368199158416,-3.90268806486196e-6,0.0007636765828868445,0.00001846981523201142],"a011":[-0.000011469375251444697,0.00006469498419638615,-0.00003381164019424176,-0.00014311764089557468,0.000614068902534283,-0.00016564424575257105,-0.00016921884049407688,0.00030102452197600273,-0.000023179201741417852,1.8943604907848424e-8,-0.00004708859013021266,0.00001812552639132002,0.0001368690832236402,-0.0007478554893038469,0.00012900073892254486,0.000025581051356858566,-0.00005922875344038438,0.00009218319398804051,2.901606470223581e-6],"a012":[7.873670847473419e-7,-0.000020227576824624843,0.0000333428187595532,4.824117848747552e-6,-0.00016564424575257105,0.00028302520660709494,1.7119407108923917e-6,-1.7358406466808956e-7,0.0000400508904031606,3.190647841338583e-6,-3.7438558320546753e-6,8.84706183217739e-6,0.00003201993867057694,9.17315320179112e-7,0.00002060173618796796,-1.2555749670889442e-6,-3.107978007570427e-7,-0.000027531451521325236,-2.1368212947060024e-6],"a020":[0.000013999655897842655,-0.000018324126654991683,3.810815852299947e-6,0.0009011702184097682,-0.00016921884049407688,1.7119407108923917e-6,0.0050759544566746535,-0.00035589500350785905,0.004966955717488154,0.00003024396169477115,0.0000205376792482557,-5.292116690685731e-6,-0.000990093174596678,0.000120545104700655,-0.005257412665161924,-0.00010952150691093515,5.972479360946465e-6,-0.00034265081403050143,0.000042651282301811846],"a021":[4.639244497074111e-7,-3.272614614976263e-6,-2.2259245424284082e-7,-0.00009045952863455078,0.00030102452197600273,-1.7358406466808956e-7,-0.00035589500350785905,0.001316677528499119,0.000012583775893383903,-0.00001722636505685582,0.000053071463092544374,-6.124141301477098e-7,0.000011032675314355142,0.0000513642345203888,9.868773312580701e-6,0.00002535081135097599,-0.00004707024022425782,-0.000012336896705104818,-0.000010345053237349152],"a030":[-2.419994819017369e-6,-9.333514359908217e-6,-0.00001698404510298764,0.0004063008631777204,-0.000023179201741417852,0.0000400508904031606,0.004966955717488154,0.000012583775893383903,0.013329073099691056,0.00003949744678476993,0.000053272408822604467,0.0000350533566866084,0.00019442833372035578,-0.000010528677142788616,0.00011451073216884901,-0.00008453758425133883,-0.00006905383488769087,-0.00017214704656708744,0.000059015454018134764],"a100":[-0.00009627605457525168,0.00004658893500503241,-9.373918195884424e-7,-0.00010930373497857942,1.8943604907848424e-8,3.190647841338583e-6,0.00003024396169477115,-0.00001722636505685582,0.00003949744678476993,0.0006120261510004648,-0.00018544983584727078,1.9543364608216734e-6,0.00045342767586189,-0.00001539764950768839,-0.00002580167868556671,-0.001244045300272684,0.00017697705634331604,-0.0004421503725874901,0.0008178646541734684],"a101":[0.00005076777496287857,-0.00024426434644493123,0.00011278189235356741,0.00003095198969368278,-0.00004708859013021266,-3.7438558320546753e-6,0.0000205376792482557,0.000053071463092544374,0.000053272408822604467,-0.00018544983584727078,0.0008212882134865633,-0.00019714954725846257,-0.000093283690717288,0.00010992475431271524,-0.000023013009454979647,0.00015239241579704195,-0.0006741486308423104,0.00006194129994131813,0.000021601320482371065],"a102":[-6.823628230145738e-6,0.00012146829806351801,-0.00021624527308869283,5.175109372385431e-7,0.00001812552639132002,8.84706183217739e-6,-5.292116690685731e-6,-6.124141301477098e-7,0.0000350533566866084,1.9543364608216734e-6,-0.00019714954725846257,0.0003751186216553135,-0.000015930833785332252,-0.000038734548499690504,0.000030383039855449626,0.000023435621662384793,-0.000022744818686736308,0.000028939947138693912,-0.000011214289897548798],"a110":[-0.0001226827749467153,0.00002814400758412693,0.000013800095098502818,-0.001156102862269695,0.0001368690832236402,0.00003201993867057694,-0.000990093174596678,0.000011032675314355142,0.00019442833372035578,0.00045342767586189,-0.000093283690717288,-0.000015930833785332252,0.0040305282616018,-0.0002728237061927265,0.001836251734197231,-0.0003631731705256055,0.0000659953058107236,-0.0034224635480068926,-0.00007561911799745817],"a111":[0.00001948181149083188,-0.00009099306395675581,0.000023586437395799305,0.00019926690691655073,-0.0007478554893038469,9.17315320179112e-7,0.000120545104700655,0.0000513642345203888,-0.000010528677142788616,-0.00001539764950768839,0.00010992475431271524,-0.000038734548499690504,-0.0002728237061927265,0.0013098569377484135,-0.00022127346022821634,-0.000024002001836897406,0.00007942693689076941,-0.00012202514872265341,-0.000011027404792820651],"a120":[-0.000024336670552002937,0.000025076646732478567,-0.00001614596604071154,-0.0012251427741025956,0.00012900073892254486,0.00002060173618796796,-0.005257412665161924,9.868773312580701e-6,0.00011451073216884901,-0.00002580167868556671,-0.000023013009454979647,0.000030383039855449626,0.001836251734197231,-0.00022127346022821634,0.009129092866443483,0.0001430016967464937,-0.00003202187237566186,0.0004725165243267112,-0.000048681822731471794],"a200":[0.0001769964812960407,-0.000032150413730137866,-0.000012699827964371497,0.0000740368199158416,0.000025581051356858566,-1.2555749670889442e-6,-0.00010952150691093515,0.00002535081135097599,-0.00008453758425133883,-0.001244045300272684,0.00015239241579704195,0.000023435621662384793,-0.0003631731705256055,-0.000024002001836897406,0.0001430016967464937,0.002740379039435226,-0.00016502161029475595,0.00039088913746793065,-0.0019244259786522417],"a201":[-0.000042229066437845776,0.0001547493043048125,0.000014251441631994836,-3.90268806486196e-6,-0.00005922875344038438,-3.107978007570427e-7,5.972479360946465e-6,-0.00004707024022425782,-0.00006905383488769087,0.00017697705634331604,-0.0006741486308423104,-0.000022744818686736308,0.0000659953058107236,0.00007942693689076941,-0.00003202187237566186,-0.00016502161029475595,0.0006873336195653655,-0.00009596551961308106,-0.000018204003534339004],"a210":[0.00010655039832820957,6.74770188219598e-7,-0.000021269342423152153,0.0007636765828868445,0.00009218319398804051,-0.000027531451521325236,-0.00034265081403050143,-0.000012336896705104818,-0.00017214704656708744,-0.0004421503725874901,0.00006194129994131813,0.000028939947138693912,-0.0034224635480068926,-0.00012202514872265341,0.0004725165243267112,0.00039088913746793065,-0.00009596551961308106,0.003537910455989538,0.00007547132692493001],"a300":[-0.00010708930322365287,-5.448544689453541e-6,5.115449115489978e-6,0.00001846981523201142,2.901606470223581e-6,-2.1368212947060024e-6,0.000042651282301811846,-0.000010345053237349152,0.000059015454018134764,0.0008178646541734684,0.000021601320482371065,-0.000011214289897548798,-0.00007561911799745817,-0.000011027404792820651,-0.000048681822731471794,-0.0019244259786522417,-0.000018204003534339004,0.00007547132692493001,0.0014248191425961154]}');
CREATE TABLE datasets (
	id INTEGER NOT NULL, 
	source TEXT NOT NULL, 
	"key" TEXT NOT NULL, 
	system TEXT NOT NULL, 
	property TEXT NOT NULL, 
	unit TEXT NOT NULL, 
	temperature_unit TEXT NOT NULL, 
	pressure_unit TEXT NOT NULL, 
	basis TEXT, 
	presentation TEXT NOT NULL, 
	kind TEXT NOT NULL, 
	method TEXT, 
	purity TEXT, 
	temperature_scale TEXT, 
	uncertainty DOUBLE, 
	uncertainty_percent DOUBLE, 
	temperature_uncertainty DOUBLE, 
	pressure_uncertainty DOUBLE, 
	uncertainty_note TEXT, 
	note TEXT, 
	points INTEGER NOT NULL, selected TEXT, pressure_kind TEXT, 
	CONSTRAINT pk_datasets PRIMARY KEY (id), 
	CONSTRAINT ck_datasets_kind CHECK (kind = 'measured' OR kind = 'smoothed' OR kind = 'calculated'), 
	CONSTRAINT ck_datasets_presentation CHECK (presentation = 'direct' OR presentation = 'difference' OR presentation = 'ratio' OR presentation = 'relative_difference'), 
	CONSTRAINT ck_datasets_temperature_scale CHECK (temperature_scale = 'ITS-90' OR temperature_scale = 'IPTS-68'), 
	CONSTRAINT ck_datasets_uncertainty CHECK (uncertainty > 0 AND uncertainty_percent > 0), 
	CONSTRAINT fk_datasets_property FOREIGN KEY(property) REFERENCES properties (name), 
	CONSTRAINT fk_datasets_source FOREIGN KEY(source) REFERENCES sources ("key") ON DELETE CASCADE, 
	CONSTRAINT fk_datasets_system FOREIGN KEY(system) REFERENCES systems ("key"), 
	CONSTRAINT uq_datasets_source_key UNIQUE (source, "key")
);
INSERT INTO "datasets" VALUES(46,'safarov-cacl2','density','CaCl2','density','kg/m3','K','MPa','CaCl2 molality (mol/kg)','direct','smoothed','constant-volume piezometer','CaCl2 > 98 %, Ca(OH)2 < 0.2 % (Merck 102378), dried under vacuum at 418.15 K for a day; degassed, twice-distilled water',NULL,0.03,NULL,0.003,50000.0,'The stated 0.03 kg/m³ is below the table''s rounding to 0.1 kg/m³, and the apparatus matched pure water only to 0.03 %. Pressure is ±500 Pa at ambient.','The pressures are round numbers, so the table is smoothed. Three values at 398.15 K are marked as at the saturation pressure, which isn''t printed; they keep their column''s 0.1 MPa, at which the other three solutions would boil too.',240,NULL,NULL);
INSERT INTO "datasets" VALUES(47,'my-lab','NaCl-density','NaCl','density','g/cm^3','°C','Pa','NaCl molality (mol/kg)','direct','measured',NULL,NULL,NULL,NULL,NULL,NULL,NULL,NULL,NULL,3,NULL,NULL);
INSERT INTO "datasets" VALUES(48,'my-lab','NaCl-viscosity','NaCl','viscosity','mPa s','°C','Pa','NaCl molality (mol/kg)','direct','measured',NULL,NULL,NULL,NULL,NULL,NULL,NULL,NULL,NULL,2,NULL,NULL);
INSERT INTO "datasets" VALUES(49,'feuerecker-1994','density','LiBr','density','g/cm3','degC','Pa','LiBr mass_fraction (%)','direct','calculated',NULL,NULL,NULL,NULL,NULL,NULL,NULL,NULL,NULL,3,NULL,NULL);
CREATE TABLE decisions (
	finding TEXT NOT NULL, 
	decision TEXT NOT NULL, 
	reason TEXT NOT NULL, 
	decided TEXT NOT NULL, 
	CONSTRAINT pk_decisions PRIMARY KEY (finding), 
	CONSTRAINT ck_decisions_decision CHECK (decision = 'accepted' OR decision = 'dismissed'), 
	CONSTRAINT fk_decisions_finding FOREIGN KEY(finding) REFERENCES findings ("key")
);
INSERT INTO "decisions" VALUES('outlier-723a8e2e52','dismissed','Checked against the logbook.','2026-12-25T09:59:46+00:00');
CREATE TABLE declared_solutes (
	source TEXT NOT NULL, 
	position INTEGER NOT NULL, 
	"key" TEXT NOT NULL, 
	name TEXT NOT NULL, 
	molar_mass DOUBLE NOT NULL, 
	ions TEXT NOT NULL, 
	cas TEXT, 
	CONSTRAINT pk_declared_solutes PRIMARY KEY (source, position), 
	CONSTRAINT fk_declared_solutes_key FOREIGN KEY("key") REFERENCES solutes ("key"), 
	CONSTRAINT fk_declared_solutes_source FOREIGN KEY(source) REFERENCES sources ("key") ON DELETE CASCADE
);
CREATE TABLE deviations (
	system TEXT NOT NULL, 
	property TEXT NOT NULL, 
	position INTEGER NOT NULL, 
	kind TEXT NOT NULL, 
	model TEXT, 
	source TEXT, 
	other TEXT, 
	n INTEGER NOT NULL, 
	aad DOUBLE, 
	bias DOUBLE, 
	sd DOUBLE, 
	max DOUBLE, 
	normalised_error DOUBLE, 
	verdict TEXT NOT NULL, 
	independent BOOLEAN NOT NULL, 
	claimed_aad DOUBLE, 
	claimed_max DOUBLE, 
	carrying_error DOUBLE, 
	temperature DOUBLE, 
	pressure DOUBLE, 
	molality DOUBLE, 
	CONSTRAINT pk_deviations PRIMARY KEY (system, property, position), 
	CONSTRAINT ck_deviations_kind CHECK (kind = 'points' OR kind = 'sources' OR kind = 'models'), 
	CONSTRAINT ck_deviations_verdict CHECK (verdict = 'consistent' OR verdict = 'inconsistent' OR verdict = 'inconclusive'), 
	CONSTRAINT ck_deviations_n CHECK (n >= 0), 
	CONSTRAINT fk_deviations_property FOREIGN KEY(property) REFERENCES properties (name), 
	CONSTRAINT fk_deviations_source FOREIGN KEY(source) REFERENCES sources ("key") ON DELETE CASCADE, 
	CONSTRAINT fk_deviations_system FOREIGN KEY(system) REFERENCES systems ("key") ON DELETE CASCADE
);
INSERT INTO "deviations" VALUES('LiBr','density',0,'points','feuerecker-1994','feuerecker-1994',NULL,3,0.003304472381,-0.001823543394,0.005118002333,0.007577340301,NULL,'inconclusive',0,NULL,NULL,NULL,353.15,101325.0,17.27215153);
INSERT INTO "deviations" VALUES('CaCl2','density',0,'points','safarov-cacl2','safarov-cacl2',NULL,240,0.01857331524,0.0002418521346,0.023247581,0.07924846056,0.3500047246,'consistent',0,NULL,0.035,NULL,398.15,60000000.0,4.8517);
INSERT INTO "deviations" VALUES('CaCl2','density',1,'points','my-fit','safarov-cacl2',NULL,240,0.01455130651,-3.377351079e-05,0.02015970776,0.07888249836,0.1813408089,'consistent',0,NULL,NULL,NULL,398.15,100000.0,4.8517);
INSERT INTO "deviations" VALUES('CaCl2','density',2,'models','my-fit',NULL,'safarov-cacl2',161,1.130004232,0.1218449634,2.35072189,10.31328176,11.94580297,'inconsistent',0,NULL,NULL,NULL,364.8166667,101325.0,5.27899625);
CREATE TABLE errata (
	source TEXT NOT NULL, 
	position INTEGER NOT NULL, 
	dataset_id INTEGER, 
	correlation_id INTEGER, 
	subject TEXT NOT NULL, 
	printed TEXT NOT NULL, 
	corrected TEXT, 
	reason TEXT NOT NULL, 
	source_row INTEGER, 
	CONSTRAINT pk_errata PRIMARY KEY (source, position), 
	CONSTRAINT ck_errata_owner CHECK (dataset_id IS NULL OR correlation_id IS NULL), 
	CONSTRAINT fk_errata_correlation_id FOREIGN KEY(correlation_id) REFERENCES correlations (id) ON DELETE CASCADE, 
	CONSTRAINT fk_errata_dataset_id FOREIGN KEY(dataset_id) REFERENCES datasets (id) ON DELETE CASCADE, 
	CONSTRAINT fk_errata_source FOREIGN KEY(source) REFERENCES sources ("key") ON DELETE CASCADE
);
INSERT INTO "errata" VALUES('safarov-cacl2',0,NULL,NULL,'pressure uncertainty','Δρ = ±5·10⁻⁴ MPa','Δp = ±5·10⁻⁴ MPa','The unit is a pressure''s, and the calcium nitrate paper prints Δp for the same apparatus.',NULL);
CREATE TABLE evidence (
	correlation_id INTEGER NOT NULL, 
	position INTEGER NOT NULL, 
	citation TEXT NOT NULL, 
	doi TEXT, 
	source TEXT, 
	n INTEGER NOT NULL, 
	aad DOUBLE, 
	bias DOUBLE, 
	set_aside TEXT, 
	CONSTRAINT pk_evidence PRIMARY KEY (correlation_id, position), 
	CONSTRAINT ck_evidence_n CHECK (n >= 0), 
	CONSTRAINT fk_evidence_correlation_id FOREIGN KEY(correlation_id) REFERENCES correlations (id) ON DELETE CASCADE
);
INSERT INTO "evidence" VALUES(1322,0,'Safarov, J. T.; Najafov, G. N.; Shahverdiyev, A. N. Pressure dependence of CaCl2 + H2O solution at the various molal concentrations.',NULL,'safarov-cacl2',240,0.01455,-3.377e-05,NULL);
CREATE TABLE findings (
	"key" TEXT NOT NULL, 
	kind TEXT NOT NULL, 
	system TEXT NOT NULL, 
	property TEXT NOT NULL, 
	source TEXT, 
	model TEXT, 
	other TEXT, 
	severity DOUBLE NOT NULL, 
	percent DOUBLE, 
	message TEXT NOT NULL, 
	source_rows TEXT, 
	temperature_min DOUBLE, 
	temperature_max DOUBLE, 
	pressure_min DOUBLE, 
	pressure_max DOUBLE, 
	molality_min DOUBLE, 
	molality_max DOUBLE, 
	first_run INTEGER NOT NULL, 
	resolved_run INTEGER, 
	CONSTRAINT pk_findings PRIMARY KEY ("key"), 
	CONSTRAINT ck_findings_molality CHECK (molality_min <= molality_max), 
	CONSTRAINT ck_findings_pressure CHECK (pressure_min <= pressure_max), 
	CONSTRAINT ck_findings_temperature CHECK (temperature_min <= temperature_max), 
	CONSTRAINT fk_findings_first_run FOREIGN KEY(first_run) REFERENCES runs (id), 
	CONSTRAINT fk_findings_resolved_run FOREIGN KEY(resolved_run) REFERENCES runs (id)
);
INSERT INTO "findings" VALUES('models_disagree-56dd191db9','models_disagree','(NH4)2SO4','density','appelo-2014','appelo-2014','brinedb-recommended',2.79357607,4.525728443,'appelo-2014 is 4.5 % below brinedb-recommended at 282 K, 100 MPa, 2.1667 mol/kg. They are too far apart in 13 % of their common range. Trust neither there without a measurement.',NULL,282.0,305.075,50050662.5,100000000.0,0.8125,2.166666667,1,2);
INSERT INTO "findings" VALUES('swing-4c9b8c8b28','swing','Ca(NO3)2','density','safarov-calcium-nitrate','safarov-calcium-nitrate',NULL,323.3576554,16.16788277,'safarov-calcium-nitrate swings between the states that it was fitted at. At 398.15 K, 59.4 MPa, 3.0211 mol/kg it gives 1041.11 kg/m3, 16 % below the smooth curve through its measured states. Don''t use it at 0.5541 to 1.071 mol/kg, 1.079 to 2.031 mol/kg, 2.032 to 3.281 mol/kg.',NULL,298.15,398.15,100000.0,60000000.0,0.5540900469,3.281439438,1,2);
INSERT INTO "findings" VALUES('no_root-4c9b8c8b28','no_root','Ca(NO3)2','density','safarov-calcium-nitrate','safarov-calcium-nitrate',NULL,10.0,NULL,'safarov-calcium-nitrate has no liquid solution in 24 % of its own range: at 298.15 K, 0.101 MPa, for instance, none at 1.22 to 2.01 mol/kg. Use another model there.',NULL,298.15,398.15,101325.0,60000000.0,1.172991003,2.017965013,1,2);
INSERT INTO "findings" VALUES('spurious_root-4c9b8c8b28','spurious_root','Ca(NO3)2','density','safarov-calcium-nitrate','safarov-calcium-nitrate',NULL,5.0,NULL,'safarov-calcium-nitrate has a second, spurious root at states in its range (298.15 to 398.15 K, 0.101 to 60 MPa, 2.508 to 3.153 mol/kg). In your own code, take the largest root.',NULL,298.15,398.15,101325.0,60000000.0,2.5082825,3.152672083,1,2);
INSERT INTO "findings" VALUES('swing-64c7c78f92','swing','CaCl2','density','safarov-cacl2','safarov-cacl2',NULL,283.6487565,14.18243783,'safarov-cacl2 swings between the states that it was fitted at. At 398.15 K, 0.1 MPa, 5.4293 mol/kg it gives 1485.56 kg/m3, 14 % above the smooth curve through its measured states. Don''t use it at 1.649 to 2.988 mol/kg, 3.018 to 4.849 mol/kg, 4.854 to 6.006 mol/kg.',NULL,298.15,398.15,100000.0,60000000.0,1.648970696,6.006282043,1,NULL);
INSERT INTO "findings" VALUES('no_root-64c7c78f92','no_root','CaCl2','density','safarov-cacl2','safarov-cacl2',NULL,10.0,NULL,'safarov-cacl2 has no liquid solution in 10 % of its own range: at 298.15 K, 0.101 MPa, for instance, none at 5.13 to 5.93 mol/kg. Use another model there.',NULL,298.15,398.15,101325.0,60000000.0,5.116638446,5.933900201,1,NULL);
INSERT INTO "findings" VALUES('spurious_root-64c7c78f92','spurious_root','CaCl2','density','safarov-cacl2','safarov-cacl2',NULL,5.0,NULL,'safarov-cacl2 has a second, spurious root at measured states (373.15 to 398.15 K, 0.1 to 5 MPa, 4.852 mol/kg). In your own code, take the largest root.',NULL,373.15,398.15,100000.0,5000000.0,4.8517,4.8517,1,NULL);
INSERT INTO "findings" VALUES('outlier-723a8e2e52','outlier','CaCl2','density','safarov-cacl2',NULL,NULL,0.9152141073,0.04576070536,'safarov-cacl2 has 3 points off the curve of its other points: row 145 (348.15 K, 60 MPa, 3.0034 mol/kg) is 0.046 % above it; row 77 (398.15 K, 20 MPa, 0.47423 mol/kg) is 0.044 % above it; and row 197 (398.15 K, 20 MPa, 4.8517 mol/kg) is 0.019 % above it. Check for a misprint.','density:145; density:77; density:197',348.15,398.15,20000000.0,60000000.0,0.47423,4.8517,1,NULL);
INSERT INTO "findings" VALUES('uncertainty_below_rounding-723a8e2e52','uncertainty_below_rounding','CaCl2','density','safarov-cacl2',NULL,NULL,1.0,NULL,'safarov-cacl2 states an uncertainty of 0.03 kg/m3, but rounds its values to 0.1 kg/m3. Take at least half of that.',NULL,298.15,398.15,100000.0,60000000.0,0.18388,6.00687,1,NULL);
INSERT INTO "findings" VALUES('would_boil-723a8e2e52','would_boil','CaCl2','density','safarov-cacl2',NULL,NULL,1.0,NULL,'safarov-cacl2 has 3 points at which the solution would boil: 398.15 K, 0.1 MPa, 3.003 to 6.007 mol/kg. The pressure was probably the vapour pressure.','density:154; density:194; density:234',398.15,398.15,100000.0,100000.0,3.00344,6.00687,1,NULL);
INSERT INTO "findings" VALUES('claim_not_met-64c7c78f92','claim_not_met','CaCl2','density','safarov-cacl2','safarov-cacl2',NULL,1.584969211,0.07924846056,'safarov-cacl2 claims deviations of at most 0.035 %, but 25 of its 240 points exceed that; the worst is 0.079 % above it at 398.15 K, 60 MPa, 4.8517 mol/kg. Don''t quote the paper''s figure as the equation''s accuracy.','density:10; density:11; density:12; density:18; density:30; density:40; density:41; density:50; density:51; density:58; density:70; density:71; density:81; density:89; density:90; density:121; density:138; density:153; density:178; density:179; density:190; density:191; density:201; density:226; density:241',298.15,398.15,100000.0,60000000.0,0.18388,6.00687,1,NULL);
INSERT INTO "findings" VALUES('model_refuted-21cc66f034','model_refuted','CaCl2','density','alghafri-2012','alghafri-2012',NULL,3.21747981,0.3096173362,'alghafri-2012 is up to 0.31 % below 8 points of safarov-cacl2 at 298.15 to 373.15 K, 30 to 60 MPa, 3.003 to 4.852 mol/kg, several times its uncertainty. Other evidence bears them out: don''t use it there.','safarov-cacl2:density:153; safarov-cacl2:density:169; safarov-cacl2:density:182; safarov-cacl2:density:183; safarov-cacl2:density:190; safarov-cacl2:density:191; safarov-cacl2:density:192; safarov-cacl2:density:193',298.15,373.15,30000000.0,60000000.0,3.00344,4.8517,1,2);
INSERT INTO "findings" VALUES('models_disagree-227facca4d','models_disagree','CaCl2','solubility','brinedb-minerals','brinedb-minerals','conde-solubility',3.491511571,73.67065463,'brinedb-minerals is 74 % below conde-solubility at 423.15 K, 0.476 MPa. They are too far apart in 14 % of their common range. Trust neither there without a measurement.',NULL,339.6518519,423.15,101325.0,476164.5343,12.58971441,18.59787055,1,2);
INSERT INTO "findings" VALUES('no_root-54ddbaccee','no_root','CaCl2+MgCl2','apparent_molar_heat_capacity','shock-1997','shock-1997',NULL,10.0,NULL,'shock-1997 has no liquid solution in 87 % of its own range: at 273.15 to 473.15 K, 0.101 to 100 MPa, 0 mol/kg. Use another model there.',NULL,273.15,473.15,101325.0,100000000.0,0.0,0.0,1,2);
INSERT INTO "findings" VALUES('no_root-388b17416a','no_root','CaCl2+NaCl','apparent_molar_heat_capacity','shock-1997','shock-1997',NULL,10.0,NULL,'shock-1997 has no liquid solution in 87 % of its own range: at 273.15 to 473.15 K, 0.101 to 100 MPa, 0 mol/kg. Use another model there.',NULL,273.15,473.15,101325.0,100000000.0,0.0,0.0,1,2);
INSERT INTO "findings" VALUES('models_disagree-dab969254b','models_disagree','CdCl2','density','appelo-2014','appelo-2014','laliberte-2009',2.237922986,1.84558323,'appelo-2014 is 1.8 % above laliberte-2009 at 348.15 K, 0.101 MPa, 2.1667 mol/kg. They are too far apart in 14 % of their common range. Trust neither there without a measurement.',NULL,298.15,348.15,101325.0,101325.0,1.895833333,2.166666667,1,2);
INSERT INTO "findings" VALUES('models_disagree-12ce651ebd','models_disagree','CdCl2','density','appelo-2014','appelo-2014','brinedb-surfaces',2.245373509,1.845524834,'appelo-2014 is 1.8 % above brinedb-surfaces at 348.15 K, 0.101 MPa, 2.1667 mol/kg. They are too far apart in 12 % of their common range. Trust neither there without a measurement.',NULL,298.15,348.15,101325.0,100000000.0,1.895833333,2.166666667,1,2);
INSERT INTO "findings" VALUES('models_disagree-47bd8d168e','models_disagree','CdSO4','density','appelo-2014','appelo-2014','laliberte-2009',2.267649701,1.830917225,'appelo-2014 is 1.8 % above laliberte-2009 at 298.15 K, 0.101 MPa, 1.625 mol/kg. They are too far apart in 11 % of their common range. Trust neither there without a measurement.',NULL,298.15,348.15,101325.0,101325.0,1.625,1.625,1,2);
INSERT INTO "findings" VALUES('models_disagree-7397b5eb1e','models_disagree','FeSO4','density','appelo-2014','appelo-2014','brinedb-surfaces',2.728818261,2.354556072,'appelo-2014 is 2.4 % below brinedb-surfaces at 298.15 K, 100 MPa, 1.625 mol/kg. They are too far apart in 15 % of their common range. Trust neither there without a measurement.',NULL,288.15,298.15,50050662.5,100000000.0,1.015625,1.625,1,2);
INSERT INTO "findings" VALUES('models_disagree-94e7bbfcab','models_disagree','H2SO4','density','appelo-2014','appelo-2014','brinedb-surfaces',2.831671681,5.251302492,'appelo-2014 is 5.3 % below brinedb-surfaces at 273.15 K, 100 MPa, 2.1667 mol/kg. They are too far apart in 11 % of their common range. Trust neither there without a measurement.',NULL,273.15,348.15,101325.0,100000000.0,0.8125,2.166666667,1,2);
INSERT INTO "findings" VALUES('models_disagree-edc854f9f4','models_disagree','HBr','density','appelo-2014','appelo-2014','laliberte-2009',2.424940328,2.379243667,'appelo-2014 is 2.4 % below laliberte-2009 at 348.15 K, 0.101 MPa, 6.5 mol/kg. They are too far apart in 17 % of their common range. Trust neither there without a measurement.',NULL,285.65,348.15,101325.0,101325.0,4.875,6.5,1,2);
INSERT INTO "findings" VALUES('models_disagree-41b6d0f96e','models_disagree','HBr','density','appelo-2014','appelo-2014','brinedb-surfaces',3.046297174,3.353924099,'appelo-2014 is 3.4 % below brinedb-surfaces at 273.15 K, 100 MPa, 6.5 mol/kg. They are too far apart in 39 % of their common range. Trust neither there without a measurement.',NULL,273.15,348.15,101325.0,100000000.0,3.25,6.5,1,2);
INSERT INTO "findings" VALUES('models_disagree-8754699fae','models_disagree','HCl','density','appelo-2014','appelo-2014','laliberte-2009',2.700858658,3.059879556,'appelo-2014 is 3.1 % below laliberte-2009 at 371.97 K, 0.101 MPa, 6.5 mol/kg. They are too far apart in 17 % of their common range. Trust neither there without a measurement.',NULL,309.4233333,371.97,101325.0,101325.0,4.0625,6.5,1,2);
INSERT INTO "findings" VALUES('models_disagree-48b9d7b0bb','models_disagree','HCl','density','appelo-2014','appelo-2014','brinedb-surfaces',2.514346258,3.059676509,'appelo-2014 is 3.1 % below brinedb-surfaces at 371.97 K, 0.101 MPa, 6.5 mol/kg. They are too far apart in 25 % of their common range. Trust neither there without a measurement.',NULL,278.15,371.97,101325.0,100000000.0,4.0625,6.5,1,2);
INSERT INTO "findings" VALUES('models_disagree-72611708b4','models_disagree','HNO3','density','appelo-2014','appelo-2014','brinedb-surfaces',2.429174909,2.33185269,'appelo-2014 is 2.3 % below brinedb-surfaces at 273.15 K, 100 MPa, 6.5 mol/kg. They are too far apart in 12 % of their common range. Trust neither there without a measurement.',NULL,273.15,320.65,101325.0,100000000.0,4.875,6.5,1,2);
INSERT INTO "findings" VALUES('models_disagree-19db20a04b','models_disagree','KCH3CO2','solubility','brinedb-minerals','brinedb-minerals','brinedb-solubility',2.874489103,65.16322977,'brinedb-minerals is 65 % below brinedb-solubility at 313.15 K, 0.101 MPa. They are too far apart in 25 % of their common range. Trust neither there without a measurement.',NULL,304.2611111,313.15,101325.0,101325.0,28.76438529,30.7229275,1,2);
INSERT INTO "findings" VALUES('models_disagree-45fd2ab41f','models_disagree','KHCO3','density','appelo-2014','appelo-2014','brinedb-surfaces',2.51779722,2.459513357,'appelo-2014 is 2.5 % below brinedb-surfaces at 368.15 K, 100 MPa, 5.2327 mol/kg. They are too far apart in 12 % of their common range. Trust neither there without a measurement.',NULL,323.15,368.15,101325.0,100000000.0,3.924549931,5.232733242,1,2);
INSERT INTO "findings" VALUES('models_disagree-b91676946a','models_disagree','KOH','density','appelo-2014','appelo-2014','brinedb-recommended',3.038404155,7.269754377,'appelo-2014 is 7.3 % below brinedb-recommended at 277.15 K, 100 MPa, 6.5 mol/kg. They are too far apart in 15 % of their common range. Trust neither there without a measurement.',NULL,277.15,375.15,101325.0,100000000.0,2.4375,6.5,1,2);
INSERT INTO "findings" VALUES('models_disagree-b02b692f53','models_disagree','KOH','density','brinedb-surfaces','brinedb-surfaces','laliberte-2009',2.541628696,1.392495282,'brinedb-surfaces is 1.4 % above laliberte-2009 at 368.15 K, 0.101 MPa, 19.202 mol/kg. They are too far apart in 13 % of their common range. Trust neither there without a measurement.',NULL,352.9833333,368.15,101325.0,101325.0,7.200598064,19.20159484,1,2);
INSERT INTO "findings" VALUES('models_disagree-ee7299ab0b','models_disagree','KOH','density','appelo-2014','appelo-2014','laliberte-2009',2.73321289,2.715919112,'appelo-2014 is 2.7 % below laliberte-2009 at 322.65 K, 0.101 MPa, 6.5 mol/kg. They are too far apart in 21 % of their common range. Trust neither there without a measurement.',NULL,277.15,368.15,101325.0,101325.0,5.6875,6.5,1,2);
INSERT INTO "findings" VALUES('models_disagree-a8824fcad6','models_disagree','KOH','density','appelo-2014','appelo-2014','brinedb-surfaces',3.417462719,7.269754377,'appelo-2014 is 7.3 % below brinedb-surfaces at 277.15 K, 100 MPa, 6.5 mol/kg. They are too far apart in 21 % of their common range. Trust neither there without a measurement.',NULL,277.15,473.15,101325.0,100000000.0,2.4375,6.5,1,2);
INSERT INTO "findings" VALUES('models_disagree-4e3594962f','models_disagree','Li2SO4','density','appelo-2014','appelo-2014','brinedb-surfaces',3.118069432,6.402956625,'appelo-2014 is 6.4 % below brinedb-surfaces at 273.15 K, 100 MPa, 2.1667 mol/kg. They are too far apart in 15 % of their common range. Trust neither there without a measurement.',NULL,273.15,473.15,50050662.5,100000000.0,0.5416666667,2.166666667,1,2);
INSERT INTO "findings" VALUES('models_disagree-0df8dc2a84','models_disagree','LiCl','density','mao-duan-2008','mao-duan-2008','conde-2004',2.783990295,1.538733503,'mao-duan-2008 is 1.5 % above conde-2004 at 373.15 K, 0.101 MPa, 10 mol/kg. They are too far apart in 14 % of their common range. Trust neither there without a measurement.',NULL,356.4833333,373.15,101325.0,101325.0,3.75,10.0,1,2);
INSERT INTO "findings" VALUES('models_disagree-e199be9935','models_disagree','LiCl','density','patek-2008','patek-2008','conde-2004',2.914373067,1.921810576,'patek-2008 is 1.9 % above conde-2004 at 373.15 K, 0.101 MPa, 11.794 mol/kg. They are too far apart in 16 % of their common range. Trust neither there without a measurement.',NULL,356.4833333,373.15,101325.0,101325.0,5.897060905,20.63971317,1,2);
INSERT INTO "findings" VALUES('models_disagree-ebcb59d744','models_disagree','LiCl','density','brinedb-surfaces','brinedb-surfaces','conde-2004',2.650317682,1.433351669,'brinedb-surfaces is 1.4 % above conde-2004 at 373.15 K, 0.101 MPa, 19.606 mol/kg. They are too far apart in 13 % of their common range. Trust neither there without a measurement.',NULL,356.4833333,373.15,101325.0,101325.0,9.802878391,19.60575678,1,2);
INSERT INTO "findings" VALUES('models_disagree-f858ecfd3d','models_disagree','LiCl','density','mao-duan-2008','mao-duan-2008','laliberte-2009',3.46036709,2.152030646,'mao-duan-2008 is 2.2 % above laliberte-2009 at 400.2 K, 0.247 MPa, 10 mol/kg. They are too far apart in 21 % of their common range. Trust neither there without a measurement.',NULL,357.85,400.2,101325.0,247269.778,3.75,10.0,1,2);
INSERT INTO "findings" VALUES('models_disagree-f0b7015e4c','models_disagree','LiCl','density','patek-2008','patek-2008','laliberte-2009',3.598443076,2.854006204,'patek-2008 is 2.9 % above laliberte-2009 at 400 K, 0.101 MPa, 12.254 mol/kg. They are too far apart in 27 % of their common range. Trust neither there without a measurement.',NULL,357.6666667,400.0,101325.0,192702.3385,4.901439196,19.60575678,1,2);
INSERT INTO "findings" VALUES('models_disagree-11dd621ea6','models_disagree','LiCl','density','brinedb-surfaces','brinedb-surfaces','laliberte-2009',2.323292388,1.016905141,'brinedb-surfaces is 1 % above laliberte-2009 at 400.2 K, 0.247 MPa, 19.606 mol/kg. They are too far apart in 14 % of their common range. Trust neither there without a measurement.',NULL,378.1916667,400.2,101325.0,247269.778,9.802878391,19.60575678,1,2);
INSERT INTO "findings" VALUES('models_disagree-3e86a8bf81','models_disagree','LiCl','density','brinedb-surfaces','brinedb-surfaces','patek-2008',2.736376459,1.927927023,'brinedb-surfaces is 1.9 % below patek-2008 at 400 K, 0.101 MPa, 12.254 mol/kg. They are too far apart in 15 % of their common range. Trust neither there without a measurement.',NULL,378.8333333,400.0,101325.0,192702.3385,4.901439196,17.15503718,1,2);
INSERT INTO "findings" VALUES('models_disagree-beb39e8edf','models_disagree','LiCl','heat_capacity','patek-2008','patek-2008','conde-2004',3.351041154,14.39405644,'patek-2008 is 14 % below conde-2004 at 373.15 K, 0.101 MPa, 23.588 mol/kg. They are too far apart in 36 % of their common range. Trust neither there without a measurement.',NULL,273.15,373.15,101325.0,101325.0,8.845591357,23.58824362,1,2);
INSERT INTO "findings" VALUES('source_off_model-a843f157e0','source_off_model','MgCl2','osmotic_coefficient','liu-1971','pitzer',NULL,2.419957387,3.835703377,'liu-1971 is 2.7 % above pitzer on average (12 points), and 7.6 % above it at 473.15 K, 1.21 MPa, 3.3091 mol/kg, more than either can account for. Check its units and the basis of its compositions.',NULL,348.15,473.15,101325.0,1418198.848,1.6187,3.3091,1,2);
INSERT INTO "findings" VALUES('no_root-14a9895cb4','no_root','MgCl2+NaCl','apparent_molar_heat_capacity','shock-1997','shock-1997',NULL,10.0,NULL,'shock-1997 has no liquid solution in 87 % of its own range: at 273.15 to 473.15 K, 0.101 to 100 MPa, 0 mol/kg. Use another model there.',NULL,273.15,473.15,101325.0,100000000.0,0.0,0.0,1,2);
INSERT INTO "findings" VALUES('models_disagree-d32fcd58c8','models_disagree','MgSO4','density','appelo-2014','appelo-2014','brinedb-recommended',2.785187683,5.110425075,'appelo-2014 is 5.1 % below brinedb-recommended at 273.15 K, 100 MPa, 1.625 mol/kg. They are too far apart in 11 % of their common range. Trust neither there without a measurement.',NULL,273.15,398.15,50050662.5,100000000.0,0.609375,1.625,1,2);
INSERT INTO "findings" VALUES('models_disagree-836079db01','models_disagree','MgSO4','density','appelo-2014','appelo-2014','brinedb-surfaces',2.919765558,5.110425075,'appelo-2014 is 5.1 % below brinedb-surfaces at 273.15 K, 100 MPa, 1.625 mol/kg. They are too far apart in 16 % of their common range. Trust neither there without a measurement.',NULL,273.15,398.15,50050662.5,100000000.0,0.609375,1.625,1,2);
INSERT INTO "findings" VALUES('source_off_model-0308a1a115','source_off_model','MgSO4','osmotic_coefficient','liu-1971','pitzer',NULL,2.216447155,7.610921907,'liu-1971 is 6.7 % below pitzer on average (14 points), and 21 % below it at 373.15 K, 0.101 MPa, 0.4229 mol/kg, more than either can account for. Check its units and the basis of its compositions.',NULL,348.15,423.15,101325.0,473346.4656,0.4229,1.458,1,2);
INSERT INTO "findings" VALUES('models_disagree-678ee51f3c','models_disagree','MnCl2','solubility','brinedb-minerals','brinedb-minerals','brinedb-solubility',3.15732927,54.44917017,'brinedb-minerals is 54 % below brinedb-solubility at 373.15 K, 0.101 MPa. They are too far apart in 48 % of their common range. Trust neither there without a measurement.',NULL,328.7055556,373.15,101325.0,101417.998,8.522235411,10.17896158,1,2);
INSERT INTO "findings" VALUES('models_disagree-c3e8f9a642','models_disagree','MnSO4','density','appelo-2014','appelo-2014','brinedb-surfaces',2.657696261,2.913097161,'appelo-2014 is 2.9 % below brinedb-surfaces at 293.15 K, 100 MPa, 1.625 mol/kg. They are too far apart in 29 % of their common range. Trust neither there without a measurement.',NULL,293.15,298.15,50050662.5,100000000.0,0.609375,1.625,1,2);
INSERT INTO "findings" VALUES('models_disagree-e9e74d8a88','models_disagree','Na2SO4','density','brinedb-surfaces','brinedb-surfaces','laliberte-2009',3.316465313,1.184448245,'brinedb-surfaces is 1.2 % below laliberte-2009 at 398.15 K, 0.211 MPa, 2.9686 mol/kg. They are too far apart in 17 % of their common range. Trust neither there without a measurement.',NULL,356.4833333,398.15,101325.0,216171.0544,2.120409478,2.96857327,1,2);
INSERT INTO "findings" VALUES('models_disagree-b1d9d19ed4','models_disagree','NaNO2','solubility','brinedb-minerals','brinedb-minerals','brinedb-solubility',2.721630671,80.829753,'brinedb-minerals is 81 % below brinedb-solubility at 373.15 K, 0.101 MPa. They are too far apart in 18 % of their common range. Trust neither there without a measurement.',NULL,358.3351852,373.15,101325.0,101417.998,20.32203258,23.493505,1,2);
INSERT INTO "findings" VALUES('models_disagree-e5959bb240','models_disagree','NaOH','density','appelo-2014','appelo-2014','brinedb-surfaces',2.719539796,4.83723809,'appelo-2014 is 4.8 % below brinedb-surfaces at 277.15 K, 100 MPa, 6.5 mol/kg. They are too far apart in 22 % of their common range. Trust neither there without a measurement.',NULL,277.15,473.15,101325.0,100000000.0,2.4375,6.5,1,2);
INSERT INTO "findings" VALUES('models_disagree-7762d7b227','models_disagree','SrCl2','density','brinedb-surfaces','brinedb-surfaces','mao-duan-2008',2.502627736,1.31477998,'brinedb-surfaces is 1.3 % below mao-duan-2008 at 473 K, 2 MPa, 2 mol/kg. They are too far apart in 12 % of their common range. Trust neither there without a measurement.',NULL,327.2916667,473.0,101325.0,2000000.0,1.75,2.0,1,2);
INSERT INTO "findings" VALUES('models_disagree-bddc4c0d02','models_disagree','ZnCl2','density','appelo-2014','appelo-2014','brinedb-recommended',2.66135031,3.077732947,'appelo-2014 is 3.1 % above brinedb-recommended at 348.15 K, 0.101 MPa, 2.1667 mol/kg. They are too far apart in 22 % of their common range. Trust neither there without a measurement.',NULL,288.15,348.15,101325.0,50050662.5,1.083333333,2.166666667,1,2);
INSERT INTO "findings" VALUES('models_disagree-d0abd1d52a','models_disagree','ZnCl2','density','appelo-2014','appelo-2014','laliberte-2009',3.098723861,2.995578092,'appelo-2014 is 3 % above laliberte-2009 at 348.15 K, 0.101 MPa, 2.1667 mol/kg. They are too far apart in 41 % of their common range. Trust neither there without a measurement.',NULL,288.15,348.15,101325.0,101325.0,1.083333333,2.166666667,1,2);
INSERT INTO "findings" VALUES('implausible_osmotic_coefficient-92fce29fd2','implausible_osmotic_coefficient','caspian','vapor_pressure','mirzaliyev-caspian',NULL,NULL,2.0,0.1341799944,'mirzaliyev-caspian has 24 points (373.15 K, 0.06527 to 0.2252 mol/kg) with an implied osmotic coefficient of 0.63, but its other isotherms lead to 0.84. For the strongest, the water activity is 0.9948, not 0.9932. Leave that isotherm out.','metal-cell:16; metal-cell:26; metal-cell:31; metal-cell:36; metal-cell:41; metal-cell:46; metal-cell:51; metal-cell:56; metal-cell:61; metal-cell:66; metal-cell:71; metal-cell:76; metal-cell:81; metal-cell:86; metal-cell:101; metal-cell:106; metal-cell:111; metal-cell:116; metal-cell:121; metal-cell:126; metal-cell:131; metal-cell:136; metal-cell:141; metal-cell:146',373.15,373.15,NULL,NULL,0.06527415672,0.2251657936,1,2);
INSERT INTO "findings" VALUES('poor_fit-857aaec36f','poor_fit','caspian','vapor_pressure','mirzaliyev-caspian','mirzaliyev-caspian-polynomial',NULL,3.203968902,1.601984451,'mirzaliyev-caspian-polynomial misses its own 377 points by 1.6 % on average, far beyond their scatter; the worst is 8 % below it at 274.15 K, 0.22517 mol/kg. Use another model.',NULL,274.15,373.15,NULL,NULL,0.0399676117,0.2251657936,1,2);
CREATE TABLE molalities (
	composition_id INTEGER NOT NULL, 
	solute TEXT NOT NULL, 
	molality DOUBLE, 
	CONSTRAINT pk_molalities PRIMARY KEY (composition_id, solute), 
	CONSTRAINT fk_molalities_composition_id FOREIGN KEY(composition_id) REFERENCES compositions (id) ON DELETE CASCADE, 
	CONSTRAINT fk_molalities_solute FOREIGN KEY(solute) REFERENCES solutes ("key")
);
INSERT INTO "molalities" VALUES(614,'CaCl2',0.18388);
INSERT INTO "molalities" VALUES(615,'CaCl2',0.47423);
INSERT INTO "molalities" VALUES(616,'CaCl2',1.59005);
INSERT INTO "molalities" VALUES(617,'CaCl2',3.00344);
INSERT INTO "molalities" VALUES(618,'CaCl2',4.8517);
INSERT INTO "molalities" VALUES(619,'CaCl2',6.00687);
INSERT INTO "molalities" VALUES(620,'NaCl',1.0);
INSERT INTO "molalities" VALUES(621,'NaCl',2.0);
INSERT INTO "molalities" VALUES(622,'NaCl',1.0);
INSERT INTO "molalities" VALUES(623,'LiBr',9.42117356418697760034e+00);
INSERT INTO "molalities" VALUES(624,'LiBr',1.40736049539089442812e+01);
INSERT INTO "molalities" VALUES(625,'LiBr',1.72721515343427931554e+01);
CREATE TABLE points (
	id INTEGER NOT NULL, 
	dataset_id INTEGER NOT NULL, 
	composition_id INTEGER NOT NULL, 
	source_row INTEGER NOT NULL, 
	temperature DOUBLE, 
	pressure DOUBLE, 
	value DOUBLE, 
	uncertainty DOUBLE, 
	flag TEXT, 
	note TEXT, 
	temperature_printed TEXT, 
	pressure_printed TEXT, 
	value_printed TEXT, 
	uncertainty_printed TEXT, 
	sample TEXT, 
	source_flag TEXT, 
	source_note TEXT, 
	CONSTRAINT pk_points PRIMARY KEY (id), 
	CONSTRAINT ck_points_flag CHECK (flag = 'saturation' OR flag = 'illegible' OR flag = 'absurd' OR flag = 'suspect' OR flag = 'unconverted'), 
	CONSTRAINT ck_points_source_flag CHECK (source_flag = 'saturation' OR source_flag = 'illegible' OR source_flag = 'absurd' OR source_flag = 'suspect'), 
	CONSTRAINT fk_points_composition_id FOREIGN KEY(composition_id) REFERENCES compositions (id) ON DELETE CASCADE, 
	CONSTRAINT fk_points_dataset_id FOREIGN KEY(dataset_id) REFERENCES datasets (id) ON DELETE CASCADE
);
INSERT INTO "points" VALUES(1244,46,614,2,298.15,100000.0,1013.7,0.03,NULL,NULL,'298.15','0.1','1013.7',NULL,NULL,NULL,NULL);
INSERT INTO "points" VALUES(1245,46,614,3,298.15,5000000.0,1015.8,0.03,NULL,NULL,'298.15','5','1015.8',NULL,NULL,NULL,NULL);
INSERT INTO "points" VALUES(1246,46,614,4,298.15,10000000.0,1017.9,0.03,NULL,NULL,'298.15','10','1017.9',NULL,NULL,NULL,NULL);
INSERT INTO "points" VALUES(1247,46,614,5,298.15,20000000.0,1022.1,0.03,NULL,NULL,'298.15','20','1022.1',NULL,NULL,NULL,NULL);
INSERT INTO "points" VALUES(1248,46,614,6,298.15,30000000.0,1026.3,0.03,NULL,NULL,'298.15','30','1026.3',NULL,NULL,NULL,NULL);
INSERT INTO "points" VALUES(1249,46,614,7,298.15,40000000.0,1030.5,0.03,NULL,NULL,'298.15','40','1030.5',NULL,NULL,NULL,NULL);
INSERT INTO "points" VALUES(1250,46,614,8,298.15,50000000.0,1034.7,0.03,NULL,NULL,'298.15','50','1034.7',NULL,NULL,NULL,NULL);
INSERT INTO "points" VALUES(1251,46,614,9,298.15,60000000.0,1038.8,0.03,NULL,NULL,'298.15','60','1038.8',NULL,NULL,NULL,NULL);
INSERT INTO "points" VALUES(1252,46,614,10,323.15,100000.0,1004.4,0.03,NULL,NULL,'323.15','0.1','1004.4',NULL,NULL,NULL,NULL);
INSERT INTO "points" VALUES(1253,46,614,11,323.15,5000000.0,1006.4,0.03,NULL,NULL,'323.15','5','1006.4',NULL,NULL,NULL,NULL);
INSERT INTO "points" VALUES(1254,46,614,12,323.15,10000000.0,1008.5,0.03,NULL,NULL,'323.15','10','1008.5',NULL,NULL,NULL,NULL);
INSERT INTO "points" VALUES(1255,46,614,13,323.15,20000000.0,1012.5,0.03,NULL,NULL,'323.15','20','1012.5',NULL,NULL,NULL,NULL);
INSERT INTO "points" VALUES(1256,46,614,14,323.15,30000000.0,1016.5,0.03,NULL,NULL,'323.15','30','1016.5',NULL,NULL,NULL,NULL);
INSERT INTO "points" VALUES(1257,46,614,15,323.15,40000000.0,1020.6,0.03,NULL,NULL,'323.15','40','1020.6',NULL,NULL,NULL,NULL);
INSERT INTO "points" VALUES(1258,46,614,16,323.15,50000000.0,1024.6,0.03,NULL,NULL,'323.15','50','1024.6',NULL,NULL,NULL,NULL);
INSERT INTO "points" VALUES(1259,46,614,17,323.15,60000000.0,1028.6,0.03,NULL,NULL,'323.15','60','1028.6',NULL,NULL,NULL,NULL);
INSERT INTO "points" VALUES(1260,46,614,18,348.15,100000.0,991.2,0.03,NULL,NULL,'348.15','0.1','991.2',NULL,NULL,NULL,NULL);
INSERT INTO "points" VALUES(1261,46,614,19,348.15,5000000.0,993.2,0.03,NULL,NULL,'348.15','5','993.2',NULL,NULL,NULL,NULL);
INSERT INTO "points" VALUES(1262,46,614,20,348.15,10000000.0,995.3,0.03,NULL,NULL,'348.15','10','995.3',NULL,NULL,NULL,NULL);
INSERT INTO "points" VALUES(1263,46,614,21,348.15,20000000.0,999.3,0.03,NULL,NULL,'348.15','20','999.3',NULL,NULL,NULL,NULL);
INSERT INTO "points" VALUES(1264,46,614,22,348.15,30000000.0,1003.4,0.03,NULL,NULL,'348.15','30','1003.4',NULL,NULL,NULL,NULL);
INSERT INTO "points" VALUES(1265,46,614,23,348.15,40000000.0,1007.5,0.03,NULL,NULL,'348.15','40','1007.5',NULL,NULL,NULL,NULL);
INSERT INTO "points" VALUES(1266,46,614,24,348.15,50000000.0,1011.6,0.03,NULL,NULL,'348.15','50','1011.6',NULL,NULL,NULL,NULL);
INSERT INTO "points" VALUES(1267,46,614,25,348.15,60000000.0,1015.7,0.03,NULL,NULL,'348.15','60','1015.7',NULL,NULL,NULL,NULL);
INSERT INTO "points" VALUES(1268,46,614,26,373.15,100000.0,975.0,0.03,NULL,NULL,'373.15','0.1','975.0',NULL,NULL,NULL,NULL);
INSERT INTO "points" VALUES(1269,46,614,27,373.15,5000000.0,977.1,0.03,NULL,NULL,'373.15','5','977.1',NULL,NULL,NULL,NULL);
INSERT INTO "points" VALUES(1270,46,614,28,373.15,10000000.0,979.2,0.03,NULL,NULL,'373.15','10','979.2',NULL,NULL,NULL,NULL);
INSERT INTO "points" VALUES(1271,46,614,29,373.15,20000000.0,983.5,0.03,NULL,NULL,'373.15','20','983.5',NULL,NULL,NULL,NULL);
INSERT INTO "points" VALUES(1272,46,614,30,373.15,30000000.0,987.7,0.03,NULL,NULL,'373.15','30','987.7',NULL,NULL,NULL,NULL);
INSERT INTO "points" VALUES(1273,46,614,31,373.15,40000000.0,992.0,0.03,NULL,NULL,'373.15','40','992.0',NULL,NULL,NULL,NULL);
INSERT INTO "points" VALUES(1274,46,614,32,373.15,50000000.0,996.3,0.03,NULL,NULL,'373.15','50','996.3',NULL,NULL,NULL,NULL);
INSERT INTO "points" VALUES(1275,46,614,33,373.15,60000000.0,1000.5,0.03,NULL,NULL,'373.15','60','1000.5',NULL,NULL,NULL,NULL);
INSERT INTO "points" VALUES(1276,46,614,34,398.15,100000.0,956.4,0.03,'saturation',NULL,'398.15','0.1','956.4',NULL,NULL,'saturation',NULL);
INSERT INTO "points" VALUES(1277,46,614,35,398.15,5000000.0,958.5,0.03,NULL,NULL,'398.15','5','958.5',NULL,NULL,NULL,NULL);
INSERT INTO "points" VALUES(1278,46,614,36,398.15,10000000.0,960.8,0.03,NULL,NULL,'398.15','10','960.8',NULL,NULL,NULL,NULL);
INSERT INTO "points" VALUES(1279,46,614,37,398.15,20000000.0,965.3,0.03,NULL,NULL,'398.15','20','965.3',NULL,NULL,NULL,NULL);
INSERT INTO "points" VALUES(1280,46,614,38,398.15,30000000.0,969.9,0.03,NULL,NULL,'398.15','30','969.9',NULL,NULL,NULL,NULL);
INSERT INTO "points" VALUES(1281,46,614,39,398.15,40000000.0,974.4,0.03,NULL,NULL,'398.15','40','974.4',NULL,NULL,NULL,NULL);
INSERT INTO "points" VALUES(1282,46,614,40,398.15,50000000.0,979.0,0.03,NULL,NULL,'398.15','50','979.0',NULL,NULL,NULL,NULL);
INSERT INTO "points" VALUES(1283,46,614,41,398.15,60000000.0,983.5,0.03,NULL,NULL,'398.15','60','983.5',NULL,NULL,NULL,NULL);
INSERT INTO "points" VALUES(1284,46,615,42,298.15,100000.0,1038.8,0.03,NULL,NULL,'298.15','0.1','1038.8',NULL,NULL,NULL,NULL);
INSERT INTO "points" VALUES(1285,46,615,43,298.15,5000000.0,1040.9,0.03,NULL,NULL,'298.15','5','1040.9',NULL,NULL,NULL,NULL);
INSERT INTO "points" VALUES(1286,46,615,44,298.15,10000000.0,1042.9,0.03,NULL,NULL,'298.15','10','1042.9',NULL,NULL,NULL,NULL);
INSERT INTO "points" VALUES(1287,46,615,45,298.15,20000000.0,1047.1,0.03,NULL,NULL,'298.15','20','1047.1',NULL,NULL,NULL,NULL);
INSERT INTO "points" VALUES(1288,46,615,46,298.15,30000000.0,1051.2,0.03,NULL,NULL,'298.15','30','1051.2',NULL,NULL,NULL,NULL);
INSERT INTO "points" VALUES(1289,46,615,47,298.15,40000000.0,1055.3,0.03,NULL,NULL,'298.15','40','1055.3',NULL,NULL,NULL,NULL);
INSERT INTO "points" VALUES(1290,46,615,48,298.15,50000000.0,1059.5,0.03,NULL,NULL,'298.15','50','1059.5',NULL,NULL,NULL,NULL);
INSERT INTO "points" VALUES(1291,46,615,49,298.15,60000000.0,1063.6,0.03,NULL,NULL,'298.15','60','1063.6',NULL,NULL,NULL,NULL);
INSERT INTO "points" VALUES(1292,46,615,50,323.15,100000.0,1029.1,0.03,NULL,NULL,'323.15','0.1','1029.1',NULL,NULL,NULL,NULL);
INSERT INTO "points" VALUES(1293,46,615,51,323.15,5000000.0,1031.1,0.03,NULL,NULL,'323.15','5','1031.1',NULL,NULL,NULL,NULL);
INSERT INTO "points" VALUES(1294,46,615,52,323.15,10000000.0,1033.1,0.03,NULL,NULL,'323.15','10','1033.1',NULL,NULL,NULL,NULL);
INSERT INTO "points" VALUES(1295,46,615,53,323.15,20000000.0,1037.1,0.03,NULL,NULL,'323.15','20','1037.1',NULL,NULL,NULL,NULL);
INSERT INTO "points" VALUES(1296,46,615,54,323.15,30000000.0,1041.1,0.03,NULL,NULL,'323.15','30','1041.1',NULL,NULL,NULL,NULL);
INSERT INTO "points" VALUES(1297,46,615,55,323.15,40000000.0,1045.0,0.03,NULL,NULL,'323.15','40','1045.0',NULL,NULL,NULL,NULL);
INSERT INTO "points" VALUES(1298,46,615,56,323.15,50000000.0,1049.0,0.03,NULL,NULL,'323.15','50','1049.0',NULL,NULL,NULL,NULL);
INSERT INTO "points" VALUES(1299,46,615,57,323.15,60000000.0,1053.0,0.03,NULL,NULL,'323.15','60','1053.0',NULL,NULL,NULL,NULL);
INSERT INTO "points" VALUES(1300,46,615,58,348.15,100000.0,1015.9,0.03,NULL,NULL,'348.15','0.1','1015.9',NULL,NULL,NULL,NULL);
INSERT INTO "points" VALUES(1301,46,615,59,348.15,5000000.0,1017.9,0.03,NULL,NULL,'348.15','5','1017.9',NULL,NULL,NULL,NULL);
INSERT INTO "points" VALUES(1302,46,615,60,348.15,10000000.0,1020.0,0.03,NULL,NULL,'348.15','10','1020.0',NULL,NULL,NULL,NULL);
INSERT INTO "points" VALUES(1303,46,615,61,348.15,20000000.0,1024.0,0.03,NULL,NULL,'348.15','20','1024.0',NULL,NULL,NULL,NULL);
INSERT INTO "points" VALUES(1304,46,615,62,348.15,30000000.0,1028.1,0.03,NULL,NULL,'348.15','30','1028.1',NULL,NULL,NULL,NULL);
INSERT INTO "points" VALUES(1305,46,615,63,348.15,40000000.0,1032.2,0.03,NULL,NULL,'348.15','40','1032.2',NULL,NULL,NULL,NULL);
INSERT INTO "points" VALUES(1306,46,615,64,348.15,50000000.0,1036.3,0.03,NULL,NULL,'348.15','50','1036.3',NULL,NULL,NULL,NULL);
INSERT INTO "points" VALUES(1307,46,615,65,348.15,60000000.0,1040.3,0.03,NULL,NULL,'348.15','60','1040.3',NULL,NULL,NULL,NULL);
INSERT INTO "points" VALUES(1308,46,615,66,373.15,100000.0,1000.0,0.03,NULL,NULL,'373.15','0.1','1000.0',NULL,NULL,NULL,NULL);
INSERT INTO "points" VALUES(1309,46,615,67,373.15,5000000.0,1002.1,0.03,NULL,NULL,'373.15','5','1002.1',NULL,NULL,NULL,NULL);
INSERT INTO "points" VALUES(1310,46,615,68,373.15,10000000.0,1004.2,0.03,NULL,NULL,'373.15','10','1004.2',NULL,NULL,NULL,NULL);
INSERT INTO "points" VALUES(1311,46,615,69,373.15,20000000.0,1008.5,0.03,NULL,NULL,'373.15','20','1008.5',NULL,NULL,NULL,NULL);
INSERT INTO "points" VALUES(1312,46,615,70,373.15,30000000.0,1012.7,0.03,NULL,NULL,'373.15','30','1012.7',NULL,NULL,NULL,NULL);
INSERT INTO "points" VALUES(1313,46,615,71,373.15,40000000.0,1016.9,0.03,NULL,NULL,'373.15','40','1016.9',NULL,NULL,NULL,NULL);
INSERT INTO "points" VALUES(1314,46,615,72,373.15,50000000.0,1021.1,0.03,NULL,NULL,'373.15','50','1021.1',NULL,NULL,NULL,NULL);
INSERT INTO "points" VALUES(1315,46,615,73,373.15,60000000.0,1025.4,0.03,NULL,NULL,'373.15','60','1025.4',NULL,NULL,NULL,NULL);
INSERT INTO "points" VALUES(1316,46,615,74,398.15,100000.0,981.6,0.03,'saturation',NULL,'398.15','0.1','981.6',NULL,NULL,'saturation',NULL);
INSERT INTO "points" VALUES(1317,46,615,75,398.15,5000000.0,983.7,0.03,NULL,NULL,'398.15','5','983.7',NULL,NULL,NULL,NULL);
INSERT INTO "points" VALUES(1318,46,615,76,398.15,10000000.0,986.0,0.03,NULL,NULL,'398.15','10','986.0',NULL,NULL,NULL,NULL);
INSERT INTO "points" VALUES(1319,46,615,77,398.15,20000000.0,991.0,0.03,NULL,NULL,'398.15','20','991.0',NULL,NULL,NULL,NULL);
INSERT INTO "points" VALUES(1320,46,615,78,398.15,30000000.0,995.1,0.03,NULL,NULL,'398.15','30','995.1',NULL,NULL,NULL,NULL);
INSERT INTO "points" VALUES(1321,46,615,79,398.15,40000000.0,999.7,0.03,NULL,NULL,'398.15','40','999.7',NULL,NULL,NULL,NULL);
INSERT INTO "points" VALUES(1322,46,615,80,398.15,50000000.0,1004.3,0.03,NULL,NULL,'398.15','50','1004.3',NULL,NULL,NULL,NULL);
INSERT INTO "points" VALUES(1323,46,615,81,398.15,60000000.0,1008.8,0.03,NULL,NULL,'398.15','60','1008.8',NULL,NULL,NULL,NULL);
INSERT INTO "points" VALUES(1324,46,616,82,298.15,100000.0,1127.6,0.03,NULL,NULL,'298.15','0.1','1127.6',NULL,NULL,NULL,NULL);
INSERT INTO "points" VALUES(1325,46,616,83,298.15,5000000.0,1129.5,0.03,NULL,NULL,'298.15','5','1129.5',NULL,NULL,NULL,NULL);
INSERT INTO "points" VALUES(1326,46,616,84,298.15,10000000.0,1131.4,0.03,NULL,NULL,'298.15','10','1131.4',NULL,NULL,NULL,NULL);
INSERT INTO "points" VALUES(1327,46,616,85,298.15,20000000.0,1135.3,0.03,NULL,NULL,'298.15','20','1135.3',NULL,NULL,NULL,NULL);
INSERT INTO "points" VALUES(1328,46,616,86,298.15,30000000.0,1139.1,0.03,NULL,NULL,'298.15','30','1139.1',NULL,NULL,NULL,NULL);
INSERT INTO "points" VALUES(1329,46,616,87,298.15,40000000.0,1142.9,0.03,NULL,NULL,'298.15','40','1142.9',NULL,NULL,NULL,NULL);
INSERT INTO "points" VALUES(1330,46,616,88,298.15,50000000.0,1146.8,0.03,NULL,NULL,'298.15','50','1146.8',NULL,NULL,NULL,NULL);
INSERT INTO "points" VALUES(1331,46,616,89,298.15,60000000.0,1150.6,0.03,NULL,NULL,'298.15','60','1150.6',NULL,NULL,NULL,NULL);
INSERT INTO "points" VALUES(1332,46,616,90,323.15,100000.0,1116.6,0.03,NULL,NULL,'323.15','0.1','1116.6',NULL,NULL,NULL,NULL);
INSERT INTO "points" VALUES(1333,46,616,91,323.15,5000000.0,1118.4,0.03,NULL,NULL,'323.15','5','1118.4',NULL,NULL,NULL,NULL);
INSERT INTO "points" VALUES(1334,46,616,92,323.15,10000000.0,1120.2,0.03,NULL,NULL,'323.15','10','1120.2',NULL,NULL,NULL,NULL);
INSERT INTO "points" VALUES(1335,46,616,93,323.15,20000000.0,1123.7,0.03,NULL,NULL,'323.15','20','1123.7',NULL,NULL,NULL,NULL);
INSERT INTO "points" VALUES(1336,46,616,94,323.15,30000000.0,1127.3,0.03,NULL,NULL,'323.15','30','1127.3',NULL,NULL,NULL,NULL);
INSERT INTO "points" VALUES(1337,46,616,95,323.15,40000000.0,1130.8,0.03,NULL,NULL,'323.15','40','1130.8',NULL,NULL,NULL,NULL);
INSERT INTO "points" VALUES(1338,46,616,96,323.15,50000000.0,1134.4,0.03,NULL,NULL,'323.15','50','1134.4',NULL,NULL,NULL,NULL);
INSERT INTO "points" VALUES(1339,46,616,97,323.15,60000000.0,1137.9,0.03,NULL,NULL,'323.15','60','1137.9',NULL,NULL,NULL,NULL);
INSERT INTO "points" VALUES(1340,46,616,98,348.15,100000.0,1103.5,0.03,NULL,NULL,'348.15','0.1','1103.5',NULL,NULL,NULL,NULL);
INSERT INTO "points" VALUES(1341,46,616,99,348.15,5000000.0,1105.3,0.03,NULL,NULL,'348.15','5','1105.3',NULL,NULL,NULL,NULL);
INSERT INTO "points" VALUES(1342,46,616,100,348.15,10000000.0,1107.1,0.03,NULL,NULL,'348.15','10','1107.1',NULL,NULL,NULL,NULL);
INSERT INTO "points" VALUES(1343,46,616,101,348.15,20000000.0,1110.8,0.03,NULL,NULL,'348.15','20','1110.8',NULL,NULL,NULL,NULL);
INSERT INTO "points" VALUES(1344,46,616,102,348.15,30000000.0,1114.4,0.03,NULL,NULL,'348.15','30','1114.4',NULL,NULL,NULL,NULL);
INSERT INTO "points" VALUES(1345,46,616,103,348.15,40000000.0,1118.0,0.03,NULL,NULL,'348.15','40','1118.0',NULL,NULL,NULL,NULL);
INSERT INTO "points" VALUES(1346,46,616,104,348.15,50000000.0,1121.7,0.03,NULL,NULL,'348.15','50','1121.7',NULL,NULL,NULL,NULL);
INSERT INTO "points" VALUES(1347,46,616,105,348.15,60000000.0,1125.3,0.03,NULL,NULL,'348.15','60','1125.3',NULL,NULL,NULL,NULL);
INSERT INTO "points" VALUES(1348,46,616,106,373.15,100000.0,1088.4,0.03,NULL,NULL,'373.15','0.1','1088.4',NULL,NULL,NULL,NULL);
INSERT INTO "points" VALUES(1349,46,616,107,373.15,5000000.0,1090.3,0.03,NULL,NULL,'373.15','5','1090.3',NULL,NULL,NULL,NULL);
INSERT INTO "points" VALUES(1350,46,616,108,373.15,10000000.0,1092.2,0.03,NULL,NULL,'373.15','10','1092.2',NULL,NULL,NULL,NULL);
INSERT INTO "points" VALUES(1351,46,616,109,373.15,20000000.0,1095.9,0.03,NULL,NULL,'373.15','20','1095.9',NULL,NULL,NULL,NULL);
INSERT INTO "points" VALUES(1352,46,616,110,373.15,30000000.0,1099.7,0.03,NULL,NULL,'373.15','30','1099.7',NULL,NULL,NULL,NULL);
INSERT INTO "points" VALUES(1353,46,616,111,373.15,40000000.0,1103.4,0.03,NULL,NULL,'373.15','40','1103.4',NULL,NULL,NULL,NULL);
INSERT INTO "points" VALUES(1354,46,616,112,373.15,50000000.0,1107.2,0.03,NULL,NULL,'373.15','50','1107.2',NULL,NULL,NULL,NULL);
INSERT INTO "points" VALUES(1355,46,616,113,373.15,60000000.0,1110.9,0.03,NULL,NULL,'373.15','60','1110.9',NULL,NULL,NULL,NULL);
INSERT INTO "points" VALUES(1356,46,616,114,398.15,100000.0,1071.9,0.03,'saturation',NULL,'398.15','0.1','1071.9',NULL,NULL,'saturation',NULL);
INSERT INTO "points" VALUES(1357,46,616,115,398.15,5000000.0,1073.8,0.03,NULL,NULL,'398.15','5','1073.8',NULL,NULL,NULL,NULL);
INSERT INTO "points" VALUES(1358,46,616,116,398.15,10000000.0,1075.8,0.03,NULL,NULL,'398.15','10','1075.8',NULL,NULL,NULL,NULL);
INSERT INTO "points" VALUES(1359,46,616,117,398.15,20000000.0,1079.8,0.03,NULL,NULL,'398.15','20','1079.8',NULL,NULL,NULL,NULL);
INSERT INTO "points" VALUES(1360,46,616,118,398.15,30000000.0,1083.6,0.03,NULL,NULL,'398.15','30','1083.6',NULL,NULL,NULL,NULL);
INSERT INTO "points" VALUES(1361,46,616,119,398.15,40000000.0,1087.3,0.03,NULL,NULL,'398.15','40','1087.3',NULL,NULL,NULL,NULL);
INSERT INTO "points" VALUES(1362,46,616,120,398.15,50000000.0,1091.3,0.03,NULL,NULL,'398.15','50','1091.3',NULL,NULL,NULL,NULL);
INSERT INTO "points" VALUES(1363,46,616,121,398.15,60000000.0,1095.2,0.03,NULL,NULL,'398.15','60','1095.2',NULL,NULL,NULL,NULL);
INSERT INTO "points" VALUES(1364,46,617,122,298.15,100000.0,1226.6,0.03,NULL,NULL,'298.15','0.1','1226.6',NULL,NULL,NULL,NULL);
INSERT INTO "points" VALUES(1365,46,617,123,298.15,5000000.0,1228.2,0.03,NULL,NULL,'298.15','5','1228.2',NULL,NULL,NULL,NULL);
INSERT INTO "points" VALUES(1366,46,617,124,298.15,10000000.0,1229.9,0.03,NULL,NULL,'298.15','10','1229.9',NULL,NULL,NULL,NULL);
INSERT INTO "points" VALUES(1367,46,617,125,298.15,20000000.0,1233.2,0.03,NULL,NULL,'298.15','20','1233.2',NULL,NULL,NULL,NULL);
INSERT INTO "points" VALUES(1368,46,617,126,298.15,30000000.0,1236.5,0.03,NULL,NULL,'298.15','30','1236.5',NULL,NULL,NULL,NULL);
INSERT INTO "points" VALUES(1369,46,617,127,298.15,40000000.0,1239.7,0.03,NULL,NULL,'298.15','40','1239.7',NULL,NULL,NULL,NULL);
INSERT INTO "points" VALUES(1370,46,617,128,298.15,50000000.0,1243.0,0.03,NULL,NULL,'298.15','50','1243.0',NULL,NULL,NULL,NULL);
INSERT INTO "points" VALUES(1371,46,617,129,298.15,60000000.0,1246.3,0.03,NULL,NULL,'298.15','60','1246.3',NULL,NULL,NULL,NULL);
INSERT INTO "points" VALUES(1372,46,617,130,323.15,100000.0,1213.3,0.03,NULL,NULL,'323.15','0.1','1213.3',NULL,NULL,NULL,NULL);
INSERT INTO "points" VALUES(1373,46,617,131,323.15,5000000.0,1214.8,0.03,NULL,NULL,'323.15','5','1214.8',NULL,NULL,NULL,NULL);
INSERT INTO "points" VALUES(1374,46,617,132,323.15,10000000.0,1216.5,0.03,NULL,NULL,'323.15','10','1216.5',NULL,NULL,NULL,NULL);
INSERT INTO "points" VALUES(1375,46,617,133,323.15,20000000.0,1219.8,0.03,NULL,NULL,'323.15','20','1219.8',NULL,NULL,NULL,NULL);
INSERT INTO "points" VALUES(1376,46,617,134,323.15,30000000.0,1223.2,0.03,NULL,NULL,'323.15','30','1223.2',NULL,NULL,NULL,NULL);
INSERT INTO "points" VALUES(1377,46,617,135,323.15,40000000.0,1226.5,0.03,NULL,NULL,'323.15','40','1226.5',NULL,NULL,NULL,NULL);
INSERT INTO "points" VALUES(1378,46,617,136,323.15,50000000.0,1229.9,0.03,NULL,NULL,'323.15','50','1229.9',NULL,NULL,NULL,NULL);
INSERT INTO "points" VALUES(1379,46,617,137,323.15,60000000.0,1233.2,0.03,NULL,NULL,'323.15','60','1233.2',NULL,NULL,NULL,NULL);
INSERT INTO "points" VALUES(1380,46,617,138,348.15,100000.0,1199.8,0.03,NULL,NULL,'348.15','0.1','1199.8',NULL,NULL,NULL,NULL);
INSERT INTO "points" VALUES(1381,46,617,139,348.15,5000000.0,1201.4,0.03,NULL,NULL,'348.15','5','1201.4',NULL,NULL,NULL,NULL);
INSERT INTO "points" VALUES(1382,46,617,140,348.15,10000000.0,1203.1,0.03,NULL,NULL,'348.15','10','1203.1',NULL,NULL,NULL,NULL);
INSERT INTO "points" VALUES(1383,46,617,141,348.15,20000000.0,1206.4,0.03,NULL,NULL,'348.15','20','1206.4',NULL,NULL,NULL,NULL);
INSERT INTO "points" VALUES(1384,46,617,142,348.15,30000000.0,1209.6,0.03,NULL,NULL,'348.15','30','1209.6',NULL,NULL,NULL,NULL);
INSERT INTO "points" VALUES(1385,46,617,143,348.15,40000000.0,1212.9,0.03,NULL,NULL,'348.15','40','1212.9',NULL,NULL,NULL,NULL);
INSERT INTO "points" VALUES(1386,46,617,144,348.15,50000000.0,1216.2,0.03,NULL,NULL,'348.15','50','1216.2',NULL,NULL,NULL,NULL);
INSERT INTO "points" VALUES(1387,46,617,145,348.15,60000000.0,1220.0,0.03,NULL,NULL,'348.15','60','1220.0',NULL,NULL,NULL,NULL);
INSERT INTO "points" VALUES(1388,46,617,146,373.15,100000.0,1184.9,0.03,NULL,NULL,'373.15','0.1','1184.9',NULL,NULL,NULL,NULL);
INSERT INTO "points" VALUES(1389,46,617,147,373.15,5000000.0,1186.7,0.03,NULL,NULL,'373.15','5','1186.7',NULL,NULL,NULL,NULL);
INSERT INTO "points" VALUES(1390,46,617,148,373.15,10000000.0,1188.5,0.03,NULL,NULL,'373.15','10','1188.5',NULL,NULL,NULL,NULL);
INSERT INTO "points" VALUES(1391,46,617,149,373.15,20000000.0,1192.0,0.03,NULL,NULL,'373.15','20','1192.0',NULL,NULL,NULL,NULL);
INSERT INTO "points" VALUES(1392,46,617,150,373.15,30000000.0,1195.6,0.03,NULL,NULL,'373.15','30','1195.6',NULL,NULL,NULL,NULL);
INSERT INTO "points" VALUES(1393,46,617,151,373.15,40000000.0,1199.1,0.03,NULL,NULL,'373.15','40','1199.1',NULL,NULL,NULL,NULL);
INSERT INTO "points" VALUES(1394,46,617,152,373.15,50000000.0,1202.7,0.03,NULL,NULL,'373.15','50','1202.7',NULL,NULL,NULL,NULL);
INSERT INTO "points" VALUES(1395,46,617,153,373.15,60000000.0,1206.3,0.03,NULL,NULL,'373.15','60','1206.3',NULL,NULL,NULL,NULL);
INSERT INTO "points" VALUES(1396,46,617,154,398.15,100000.0,1168.8,0.03,NULL,NULL,'398.15','0.1','1168.8',NULL,NULL,NULL,NULL);
INSERT INTO "points" VALUES(1397,46,617,155,398.15,5000000.0,1170.7,0.03,NULL,NULL,'398.15','5','1170.7',NULL,NULL,NULL,NULL);
INSERT INTO "points" VALUES(1398,46,617,156,398.15,10000000.0,1172.5,0.03,NULL,NULL,'398.15','10','1172.5',NULL,NULL,NULL,NULL);
INSERT INTO "points" VALUES(1399,46,617,157,398.15,20000000.0,1176.3,0.03,NULL,NULL,'398.15','20','1176.3',NULL,NULL,NULL,NULL);
INSERT INTO "points" VALUES(1400,46,617,158,398.15,30000000.0,1180.0,0.03,NULL,NULL,'398.15','30','1180.0',NULL,NULL,NULL,NULL);
INSERT INTO "points" VALUES(1401,46,617,159,398.15,40000000.0,1183.7,0.03,NULL,NULL,'398.15','40','1183.7',NULL,NULL,NULL,NULL);
INSERT INTO "points" VALUES(1402,46,617,160,398.15,50000000.0,1187.5,0.03,NULL,NULL,'398.15','50','1187.5',NULL,NULL,NULL,NULL);
INSERT INTO "points" VALUES(1403,46,617,161,398.15,60000000.0,1191.2,0.03,NULL,NULL,'398.15','60','1191.2',NULL,NULL,NULL,NULL);
INSERT INTO "points" VALUES(1404,46,618,162,298.15,100000.0,1334.0,0.03,NULL,NULL,'298.15','0.1','1334.0',NULL,NULL,NULL,NULL);
INSERT INTO "points" VALUES(1405,46,618,163,298.15,5000000.0,1335.6,0.03,NULL,NULL,'298.15','5','1335.6',NULL,NULL,NULL,NULL);
INSERT INTO "points" VALUES(1406,46,618,164,298.15,10000000.0,1337.1,0.03,NULL,NULL,'298.15','10','1337.1',NULL,NULL,NULL,NULL);
INSERT INTO "points" VALUES(1407,46,618,165,298.15,20000000.0,1340.2,0.03,NULL,NULL,'298.15','20','1340.2',NULL,NULL,NULL,NULL);
INSERT INTO "points" VALUES(1408,46,618,166,298.15,30000000.0,1343.3,0.03,NULL,NULL,'298.15','30','1343.3',NULL,NULL,NULL,NULL);
INSERT INTO "points" VALUES(1409,46,618,167,298.15,40000000.0,1346.4,0.03,NULL,NULL,'298.15','40','1346.4',NULL,NULL,NULL,NULL);
INSERT INTO "points" VALUES(1410,46,618,168,298.15,50000000.0,1349.5,0.03,NULL,NULL,'298.15','50','1349.5',NULL,NULL,NULL,NULL);
INSERT INTO "points" VALUES(1411,46,618,169,298.15,60000000.0,1352.6,0.03,NULL,NULL,'298.15','60','1352.6',NULL,NULL,NULL,NULL);
INSERT INTO "points" VALUES(1412,46,618,170,323.15,100000.0,1319.6,0.03,NULL,NULL,'323.15','0.1','1319.6',NULL,NULL,NULL,NULL);
INSERT INTO "points" VALUES(1413,46,618,171,323.15,5000000.0,1321.1,0.03,NULL,NULL,'323.15','5','1321.1',NULL,NULL,NULL,NULL);
INSERT INTO "points" VALUES(1414,46,618,172,323.15,10000000.0,1322.6,0.03,NULL,NULL,'323.15','10','1322.6',NULL,NULL,NULL,NULL);
INSERT INTO "points" VALUES(1415,46,618,173,323.15,20000000.0,1325.7,0.03,NULL,NULL,'323.15','20','1325.7',NULL,NULL,NULL,NULL);
INSERT INTO "points" VALUES(1416,46,618,174,323.15,30000000.0,1328.7,0.03,NULL,NULL,'323.15','30','1328.7',NULL,NULL,NULL,NULL);
INSERT INTO "points" VALUES(1417,46,618,175,323.15,40000000.0,1331.7,0.03,NULL,NULL,'323.15','40','1331.7',NULL,NULL,NULL,NULL);
INSERT INTO "points" VALUES(1418,46,618,176,323.15,50000000.0,1334.8,0.03,NULL,NULL,'323.15','50','1334.8',NULL,NULL,NULL,NULL);
INSERT INTO "points" VALUES(1419,46,618,177,323.15,60000000.0,1337.8,0.03,NULL,NULL,'323.15','60','1337.8',NULL,NULL,NULL,NULL);
INSERT INTO "points" VALUES(1420,46,618,178,348.15,100000.0,1305.2,0.03,NULL,NULL,'348.15','0.1','1305.2',NULL,NULL,NULL,NULL);
INSERT INTO "points" VALUES(1421,46,618,179,348.15,5000000.0,1306.7,0.03,NULL,NULL,'348.15','5','1306.7',NULL,NULL,NULL,NULL);
INSERT INTO "points" VALUES(1422,46,618,180,348.15,10000000.0,1308.3,0.03,NULL,NULL,'348.15','10','1308.3',NULL,NULL,NULL,NULL);
INSERT INTO "points" VALUES(1423,46,618,181,348.15,20000000.0,1311.4,0.03,NULL,NULL,'348.15','20','1311.4',NULL,NULL,NULL,NULL);
INSERT INTO "points" VALUES(1424,46,618,182,348.15,30000000.0,1314.4,0.03,NULL,NULL,'348.15','30','1314.4',NULL,NULL,NULL,NULL);
INSERT INTO "points" VALUES(1425,46,618,183,348.15,40000000.0,1317.5,0.03,NULL,NULL,'348.15','40','1317.5',NULL,NULL,NULL,NULL);
INSERT INTO "points" VALUES(1426,46,618,184,348.15,50000000.0,1320.6,0.03,NULL,NULL,'348.15','50','1320.6',NULL,NULL,NULL,NULL);
INSERT INTO "points" VALUES(1427,46,618,185,348.15,60000000.0,1323.6,0.03,NULL,NULL,'348.15','60','1323.6',NULL,NULL,NULL,NULL);
INSERT INTO "points" VALUES(1428,46,618,186,373.15,100000.0,1289.4,0.03,NULL,NULL,'373.15','0.1','1289.4',NULL,NULL,NULL,NULL);
INSERT INTO "points" VALUES(1429,46,618,187,373.15,5000000.0,1291.1,0.03,NULL,NULL,'373.15','5','1291.1',NULL,NULL,NULL,NULL);
INSERT INTO "points" VALUES(1430,46,618,188,373.15,10000000.0,1292.7,0.03,NULL,NULL,'373.15','10','1292.7',NULL,NULL,NULL,NULL);
INSERT INTO "points" VALUES(1431,46,618,189,373.15,20000000.0,1296.1,0.03,NULL,NULL,'373.15','20','1296.1',NULL,NULL,NULL,NULL);
INSERT INTO "points" VALUES(1432,46,618,190,373.15,30000000.0,1299.4,0.03,NULL,NULL,'373.15','30','1299.4',NULL,NULL,NULL,NULL);
INSERT INTO "points" VALUES(1433,46,618,191,373.15,40000000.0,1302.7,0.03,NULL,NULL,'373.15','40','1302.7',NULL,NULL,NULL,NULL);
INSERT INTO "points" VALUES(1434,46,618,192,373.15,50000000.0,1306.1,0.03,NULL,NULL,'373.15','50','1306.1',NULL,NULL,NULL,NULL);
INSERT INTO "points" VALUES(1435,46,618,193,373.15,60000000.0,1309.4,0.03,NULL,NULL,'373.15','60','1309.4',NULL,NULL,NULL,NULL);
INSERT INTO "points" VALUES(1436,46,618,194,398.15,100000.0,1272.1,0.03,NULL,NULL,'398.15','0.1','1272.1',NULL,NULL,NULL,NULL);
INSERT INTO "points" VALUES(1437,46,618,195,398.15,5000000.0,1274.1,0.03,NULL,NULL,'398.15','5','1274.1',NULL,NULL,NULL,NULL);
INSERT INTO "points" VALUES(1438,46,618,196,398.15,10000000.0,1276.0,0.03,NULL,NULL,'398.15','10','1276.0',NULL,NULL,NULL,NULL);
INSERT INTO "points" VALUES(1439,46,618,197,398.15,20000000.0,1280.2,0.03,NULL,NULL,'398.15','20','1280.2',NULL,NULL,NULL,NULL);
INSERT INTO "points" VALUES(1440,46,618,198,398.15,30000000.0,1283.9,0.03,NULL,NULL,'398.15','30','1283.9',NULL,NULL,NULL,NULL);
INSERT INTO "points" VALUES(1441,46,618,199,398.15,40000000.0,1287.8,0.03,NULL,NULL,'398.15','40','1287.8',NULL,NULL,NULL,NULL);
INSERT INTO "points" VALUES(1442,46,618,200,398.15,50000000.0,1291.8,0.03,NULL,NULL,'398.15','50','1291.8',NULL,NULL,NULL,NULL);
INSERT INTO "points" VALUES(1443,46,618,201,398.15,60000000.0,1295.7,0.03,NULL,NULL,'398.15','60','1295.7',NULL,NULL,NULL,NULL);
INSERT INTO "points" VALUES(1444,46,619,202,298.15,100000.0,1392.7,0.03,NULL,NULL,'298.15','0.1','1392.7',NULL,NULL,NULL,NULL);
INSERT INTO "points" VALUES(1445,46,619,203,298.15,5000000.0,1394.0,0.03,NULL,NULL,'298.15','5','1394.0',NULL,NULL,NULL,NULL);
INSERT INTO "points" VALUES(1446,46,619,204,298.15,10000000.0,1395.3,0.03,NULL,NULL,'298.15','10','1395.3',NULL,NULL,NULL,NULL);
INSERT INTO "points" VALUES(1447,46,619,205,298.15,20000000.0,1397.8,0.03,NULL,NULL,'298.15','20','1397.8',NULL,NULL,NULL,NULL);
INSERT INTO "points" VALUES(1448,46,619,206,298.15,30000000.0,1400.4,0.03,NULL,NULL,'298.15','30','1400.4',NULL,NULL,NULL,NULL);
INSERT INTO "points" VALUES(1449,46,619,207,298.15,40000000.0,1402.9,0.03,NULL,NULL,'298.15','40','1402.9',NULL,NULL,NULL,NULL);
INSERT INTO "points" VALUES(1450,46,619,208,298.15,50000000.0,1405.5,0.03,NULL,NULL,'298.15','50','1405.5',NULL,NULL,NULL,NULL);
INSERT INTO "points" VALUES(1451,46,619,209,298.15,60000000.0,1408.0,0.03,NULL,NULL,'298.15','60','1408.0',NULL,NULL,NULL,NULL);
INSERT INTO "points" VALUES(1452,46,619,210,323.15,100000.0,1377.0,0.03,NULL,NULL,'323.15','0.1','1377.0',NULL,NULL,NULL,NULL);
INSERT INTO "points" VALUES(1453,46,619,211,323.15,5000000.0,1378.4,0.03,NULL,NULL,'323.15','5','1378.4',NULL,NULL,NULL,NULL);
INSERT INTO "points" VALUES(1454,46,619,212,323.15,10000000.0,1379.9,0.03,NULL,NULL,'323.15','10','1379.9',NULL,NULL,NULL,NULL);
INSERT INTO "points" VALUES(1455,46,619,213,323.15,20000000.0,1382.7,0.03,NULL,NULL,'323.15','20','1382.7',NULL,NULL,NULL,NULL);
INSERT INTO "points" VALUES(1456,46,619,214,323.15,30000000.0,1385.6,0.03,NULL,NULL,'323.15','30','1385.6',NULL,NULL,NULL,NULL);
INSERT INTO "points" VALUES(1457,46,619,215,323.15,40000000.0,1388.4,0.03,NULL,NULL,'323.15','40','1388.4',NULL,NULL,NULL,NULL);
INSERT INTO "points" VALUES(1458,46,619,216,323.15,50000000.0,1391.3,0.03,NULL,NULL,'323.15','50','1391.3',NULL,NULL,NULL,NULL);
INSERT INTO "points" VALUES(1459,46,619,217,323.15,60000000.0,1394.1,0.03,NULL,NULL,'323.15','60','1394.1',NULL,NULL,NULL,NULL);
INSERT INTO "points" VALUES(1460,46,619,218,348.15,100000.0,1361.2,0.03,NULL,NULL,'348.15','0.1','1361.2',NULL,NULL,NULL,NULL);
INSERT INTO "points" VALUES(1461,46,619,219,348.15,5000000.0,1362.7,0.03,NULL,NULL,'348.15','5','1362.7',NULL,NULL,NULL,NULL);
INSERT INTO "points" VALUES(1462,46,619,220,348.15,10000000.0,1364.2,0.03,NULL,NULL,'348.15','10','1364.2',NULL,NULL,NULL,NULL);
INSERT INTO "points" VALUES(1463,46,619,221,348.15,20000000.0,1367.1,0.03,NULL,NULL,'348.15','20','1367.1',NULL,NULL,NULL,NULL);
INSERT INTO "points" VALUES(1464,46,619,222,348.15,30000000.0,1370.1,0.03,NULL,NULL,'348.15','30','1370.1',NULL,NULL,NULL,NULL);
INSERT INTO "points" VALUES(1465,46,619,223,348.15,40000000.0,1373.1,0.03,NULL,NULL,'348.15','40','1373.1',NULL,NULL,NULL,NULL);
INSERT INTO "points" VALUES(1466,46,619,224,348.15,50000000.0,1376.1,0.03,NULL,NULL,'348.15','50','1376.1',NULL,NULL,NULL,NULL);
INSERT INTO "points" VALUES(1467,46,619,225,348.15,60000000.0,1379.0,0.03,NULL,NULL,'348.15','60','1379.0',NULL,NULL,NULL,NULL);
INSERT INTO "points" VALUES(1468,46,619,226,373.15,100000.0,1345.1,0.03,NULL,NULL,'373.15','0.1','1345.1',NULL,NULL,NULL,NULL);
INSERT INTO "points" VALUES(1469,46,619,227,373.15,5000000.0,1346.7,0.03,NULL,NULL,'373.15','5','1346.7',NULL,NULL,NULL,NULL);
INSERT INTO "points" VALUES(1470,46,619,228,373.15,10000000.0,1348.3,0.03,NULL,NULL,'373.15','10','1348.3',NULL,NULL,NULL,NULL);
INSERT INTO "points" VALUES(1471,46,619,229,373.15,20000000.0,1351.5,0.03,NULL,NULL,'373.15','20','1351.5',NULL,NULL,NULL,NULL);
INSERT INTO "points" VALUES(1472,46,619,230,373.15,30000000.0,1354.6,0.03,NULL,NULL,'373.15','30','1354.6',NULL,NULL,NULL,NULL);
INSERT INTO "points" VALUES(1473,46,619,231,373.15,40000000.0,1357.8,0.03,NULL,NULL,'373.15','40','1357.8',NULL,NULL,NULL,NULL);
INSERT INTO "points" VALUES(1474,46,619,232,373.15,50000000.0,1361.0,0.03,NULL,NULL,'373.15','50','1361.0',NULL,NULL,NULL,NULL);
INSERT INTO "points" VALUES(1475,46,619,233,373.15,60000000.0,1364.2,0.03,NULL,NULL,'373.15','60','1364.2',NULL,NULL,NULL,NULL);
INSERT INTO "points" VALUES(1476,46,619,234,398.15,100000.0,1328.0,0.03,NULL,NULL,'398.15','0.1','1328.0',NULL,NULL,NULL,NULL);
INSERT INTO "points" VALUES(1477,46,619,235,398.15,5000000.0,1329.9,0.03,NULL,NULL,'398.15','5','1329.9',NULL,NULL,NULL,NULL);
INSERT INTO "points" VALUES(1478,46,619,236,398.15,10000000.0,1331.7,0.03,NULL,NULL,'398.15','10','1331.7',NULL,NULL,NULL,NULL);
INSERT INTO "points" VALUES(1479,46,619,237,398.15,20000000.0,1335.4,0.03,NULL,NULL,'398.15','20','1335.4',NULL,NULL,NULL,NULL);
INSERT INTO "points" VALUES(1480,46,619,238,398.15,30000000.0,1339.1,0.03,NULL,NULL,'398.15','30','1339.1',NULL,NULL,NULL,NULL);
INSERT INTO "points" VALUES(1481,46,619,239,398.15,40000000.0,1342.8,0.03,NULL,NULL,'398.15','40','1342.8',NULL,NULL,NULL,NULL);
INSERT INTO "points" VALUES(1482,46,619,240,398.15,50000000.0,1346.5,0.03,NULL,NULL,'398.15','50','1346.5',NULL,NULL,NULL,NULL);
INSERT INTO "points" VALUES(1483,46,619,241,398.15,60000000.0,1350.2,0.03,NULL,NULL,'398.15','60','1350.2',NULL,NULL,NULL,NULL);
INSERT INTO "points" VALUES(1484,47,620,3,298.15,NULL,1.03619999999999981815e+03,2.99999999999999933386e-01,NULL,NULL,'25',NULL,'1.0362','0.0003',NULL,NULL,NULL);
INSERT INTO "points" VALUES(1485,47,621,4,298.15,NULL,1072.3,2.99999999999999933386e-01,NULL,NULL,'25',NULL,'1.0723','0.0003',NULL,NULL,NULL);
INSERT INTO "points" VALUES(1486,47,620,5,323.15,NULL,1.02589999999999986356e+03,2.99999999999999933386e-01,NULL,NULL,'50',NULL,'1.0259','0.0003',NULL,NULL,NULL);
INSERT INTO "points" VALUES(1487,48,622,3,298.15,NULL,9.69999999999999942129e-04,NULL,NULL,NULL,'25',NULL,'0.97',NULL,NULL,NULL,NULL);
INSERT INTO "points" VALUES(1488,48,622,5,323.15,NULL,0.00061,NULL,NULL,NULL,'50',NULL,'0.61',NULL,NULL,NULL,NULL);
INSERT INTO "points" VALUES(1489,49,623,2,293.15,NULL,1.45229999999999972708e+03,NULL,NULL,NULL,'20',NULL,'1.4523',NULL,NULL,NULL,NULL);
INSERT INTO "points" VALUES(1490,49,624,3,323.15,NULL,1.60919999999999981813e+03,NULL,NULL,NULL,'50',NULL,'1.6092',NULL,NULL,NULL,NULL);
INSERT INTO "points" VALUES(1491,49,625,4,353.15,NULL,1.68789999999999986357e+03,NULL,NULL,NULL,'80',NULL,'1.6879',NULL,NULL,NULL,NULL);
CREATE TABLE printings (
	source TEXT NOT NULL, 
	position INTEGER NOT NULL, 
	title TEXT NOT NULL, 
	note TEXT, 
	CONSTRAINT pk_printings PRIMARY KEY (source, position), 
	CONSTRAINT fk_printings_source FOREIGN KEY(source) REFERENCES sources ("key") ON DELETE CASCADE
);
INSERT INTO "printings" VALUES('safarov-cacl2',0,'CaCl2 + H2O qarışığının müxtəlif molyar konsentrasiyalarda sıxlığının təzyiqdən asılılığı','The first printing, from which the seed is read.');
INSERT INTO "printings" VALUES('safarov-cacl2',1,'Günəş qızdırıcı və souytma sistemlərinin istilik daşıyıcılarının termodinamik xassələrinin təzyiqdən asılılığı','The same points, coefficients and survey under a new introduction, so not a second measurement.');
CREATE TABLE properties (
	name TEXT NOT NULL, 
	unit TEXT NOT NULL, 
	description TEXT NOT NULL, 
	CONSTRAINT pk_properties PRIMARY KEY (name)
);
INSERT INTO "properties" VALUES('density','kg/m3','Mass density');
INSERT INTO "properties" VALUES('viscosity','Pa s','Dynamic viscosity');
INSERT INTO "properties" VALUES('thermal_conductivity','W/(m K)','Thermal conductivity');
INSERT INTO "properties" VALUES('speed_of_sound','m/s','Speed of sound');
INSERT INTO "properties" VALUES('heat_capacity','J/(kg K)','Isobaric heat capacity per kilogram of solution');
INSERT INTO "properties" VALUES('enthalpy','J/kg','Enthalpy per kilogram of solution');
INSERT INTO "properties" VALUES('entropy','J/(kg K)','Entropy per kilogram of solution');
INSERT INTO "properties" VALUES('expansivity','1/K','Isobaric thermal expansivity');
INSERT INTO "properties" VALUES('compressibility','1/Pa','Isothermal compressibility');
INSERT INTO "properties" VALUES('apparent_molar_volume','m3/mol','Apparent molar volume of the solutes');
INSERT INTO "properties" VALUES('water_activity','1','Activity of water');
INSERT INTO "properties" VALUES('osmotic_coefficient','1','Molal osmotic coefficient');
INSERT INTO "properties" VALUES('osmotic_pressure','Pa','Osmotic pressure against pure water');
INSERT INTO "properties" VALUES('activity_coefficient','1','Mean molal activity coefficient');
INSERT INTO "properties" VALUES('vapor_pressure','Pa','Vapour pressure');
INSERT INTO "properties" VALUES('boiling_point','K','Temperature at which the solution boils');
INSERT INTO "properties" VALUES('freezing_point','K','Temperature at which ice forms');
INSERT INTO "properties" VALUES('crystallization_point','K','Temperature at which a salt crystallises');
INSERT INTO "properties" VALUES('first_solid_point','K','Temperature at which the first solid, ice or a salt, forms on cooling');
INSERT INTO "properties" VALUES('solubility','mol/kg','Molality of the saturated solution');
INSERT INTO "properties" VALUES('kinematic_viscosity','m2/s','Kinematic viscosity');
INSERT INTO "properties" VALUES('prandtl_number','1','Prandtl number');
INSERT INTO "properties" VALUES('electrical_conductivity','S/m','Electrical conductivity');
INSERT INTO "properties" VALUES('surface_tension','N/m','Surface tension against air or the solution''s own vapour');
INSERT INTO "properties" VALUES('refractive_index','1','Refractive index at the sodium D line');
INSERT INTO "properties" VALUES('gas_solubility','mol/kg','Molality of a gas under that pure, water-saturated gas at the total pressure');
INSERT INTO "properties" VALUES('saturation_index','1','Saturation index of a mineral, log10(Q/K)');
INSERT INTO "properties" VALUES('molar_volume','m3/mol','Molar volume of liquid water');
INSERT INTO "properties" VALUES('second_virial_coefficient','m3/kg','Second virial coefficient of steam');
INSERT INTO "properties" VALUES('dielectric_constant','1','Static dielectric constant of water');
INSERT INTO "properties" VALUES('debye_huckel_slope','1','Debye–Hückel slope A_φ of water, in (kg/mol)^½');
INSERT INTO "properties" VALUES('ice_water_activity','1','Water activity in equilibrium with ice');
INSERT INTO "properties" VALUES('fugacity_coefficient','1','Fugacity coefficient of the pure, dry gas');
INSERT INTO "properties" VALUES('hydrate_pressure','Pa','Least pressure of a gas''s hydrate');
INSERT INTO "properties" VALUES('sechenov_constant','1','Salting out of a gas by 1 mol/L of NaCl, as log10');
INSERT INTO "properties" VALUES('apparent_molar_heat_capacity','J/(mol K)','Apparent molar heat capacity of the solutes');
INSERT INTO "properties" VALUES('gibbs_energy','J/kg','Gibbs energy per kilogram of solution');
CREATE TABLE regions (
	correlation_id INTEGER NOT NULL, 
	system TEXT NOT NULL, 
	property TEXT NOT NULL, 
	origin TEXT NOT NULL, 
	position INTEGER NOT NULL, 
	status TEXT NOT NULL, 
	temperature_min DOUBLE NOT NULL, 
	temperature_max DOUBLE NOT NULL, 
	pressure_min DOUBLE, 
	pressure_max DOUBLE, 
	molality_min DOUBLE NOT NULL, 
	molality_max DOUBLE NOT NULL, 
	percent DOUBLE, 
	reason TEXT NOT NULL, 
	CONSTRAINT pk_regions PRIMARY KEY (correlation_id, system, property, origin, position), 
	CONSTRAINT ck_regions_origin CHECK (origin = 'seed' OR origin = 'run'), 
	CONSTRAINT ck_regions_status CHECK (status = 'verified' OR status = 'refuted' OR status = 'disputed'), 
	CONSTRAINT ck_regions_molality CHECK (molality_min <= molality_max), 
	CONSTRAINT ck_regions_pressure CHECK (pressure_min <= pressure_max), 
	CONSTRAINT ck_regions_temperature CHECK (temperature_min <= temperature_max), 
	CONSTRAINT fk_regions_correlation_id FOREIGN KEY(correlation_id) REFERENCES correlations (id) ON DELETE CASCADE, 
	CONSTRAINT fk_regions_property FOREIGN KEY(property) REFERENCES properties (name), 
	CONSTRAINT fk_regions_system FOREIGN KEY(system) REFERENCES systems ("key") ON DELETE CASCADE
);
INSERT INTO "regions" VALUES(1319,'CaCl2','density','run',0,'refuted',298.15,398.15,NULL,NULL,1.648970695625,2.98823006039295480107e+00,NULL,'the equation swings by up to 1.1 % between its points at 1.59 to 3.003 mol/kg');
INSERT INTO "regions" VALUES(1319,'CaCl2','density','run',1,'refuted',298.15,398.15,NULL,NULL,3.01808947526582693754e+00,4.8486578801616291301e+00,NULL,'the equation swings by up to 3.9 % between its points at 3.003 to 4.852 mol/kg');
INSERT INTO "regions" VALUES(1319,'CaCl2','density','run',2,'refuted',298.15,398.15,NULL,NULL,4.85435396320056078423e+00,6.0062820425681255898e+00,NULL,'the equation swings by up to 14 % between its points at 4.852 to 6.007 mol/kg');
INSERT INTO "regions" VALUES(1319,'CaCl2','density','run',3,'verified',297.15,399.15,0.0,60800000.0,0.180041,0.187719,0.0436,'38 points of safarov-cacl2 (which it was fitted to)');
INSERT INTO "regions" VALUES(1319,'CaCl2','density','run',4,'verified',297.15,399.15,0.0,60800000.0,0.467488,0.480972,0.0386,'38 points of safarov-cacl2 (which it was fitted to)');
INSERT INTO "regions" VALUES(1319,'CaCl2','density','run',5,'verified',297.15,399.15,0.0,60800000.0,1.57215,1.60795,0.036,'40 points of safarov-cacl2 (which it was fitted to)');
INSERT INTO "regions" VALUES(1319,'CaCl2','density','run',6,'verified',297.15,399.15,0.0,60800000.0,2.97141,3.03547,0.0341,'40 points of safarov-cacl2 (which it was fitted to)');
INSERT INTO "regions" VALUES(1319,'CaCl2','density','run',7,'verified',297.15,399.15,0.0,60800000.0,4.80118,4.90222,0.042,'38 points of safarov-cacl2 (which it was fitted to)');
INSERT INTO "regions" VALUES(1319,'CaCl2','density','run',8,'verified',297.15,399.15,0.0,60800000.0,5.9448,6.06894,0.0329,'39 points of safarov-cacl2 (which it was fitted to)');
INSERT INTO "regions" VALUES(1322,'CaCl2','density','run',9,'verified',297.15,399.15,0.0,60800000.0,0.180041,0.480972,0.0432,'80 points of safarov-cacl2 (which it was fitted to)');
INSERT INTO "regions" VALUES(1322,'CaCl2','density','run',10,'verified',297.15,399.15,0.0,60800000.0,1.57215,6.06894,0.0441,'160 points of safarov-cacl2 (which it was fitted to)');
CREATE TABLE report_changes (
	report_id INTEGER NOT NULL, 
	finding TEXT NOT NULL, 
	change TEXT NOT NULL, 
	kind TEXT NOT NULL, 
	system TEXT NOT NULL, 
	property TEXT NOT NULL, 
	source TEXT, 
	model TEXT, 
	severity DOUBLE NOT NULL, 
	percent DOUBLE, 
	message TEXT NOT NULL, 
	CONSTRAINT pk_report_changes PRIMARY KEY (report_id, finding), 
	CONSTRAINT ck_report_changes_change CHECK (change = 'new' OR change = 'changed' OR change = 'resolved'), 
	CONSTRAINT fk_report_changes_report_id FOREIGN KEY(report_id) REFERENCES reports (id) ON DELETE CASCADE
);
INSERT INTO "report_changes" VALUES(1,'swing-64c7c78f92','new','swing','CaCl2','density','safarov-cacl2','safarov-cacl2',283.6487565,14.18243783,'safarov-cacl2 swings between the states that it was fitted at. At 398.15 K, 0.1 MPa, 5.4293 mol/kg it gives 1485.56 kg/m3, 14 % above the smooth curve through its measured states. Don''t use it at 1.649 to 2.988 mol/kg, 3.018 to 4.849 mol/kg, 4.854 to 6.006 mol/kg.');
INSERT INTO "report_changes" VALUES(1,'no_root-64c7c78f92','new','no_root','CaCl2','density','safarov-cacl2','safarov-cacl2',10.0,NULL,'safarov-cacl2 has no liquid solution in 10 % of its own range: at 298.15 K, 0.101 MPa, for instance, none at 5.13 to 5.93 mol/kg. Use another model there.');
INSERT INTO "report_changes" VALUES(1,'spurious_root-64c7c78f92','new','spurious_root','CaCl2','density','safarov-cacl2','safarov-cacl2',5.0,NULL,'safarov-cacl2 has a second, spurious root at measured states (373.15 to 398.15 K, 0.1 to 5 MPa, 4.852 mol/kg). In your own code, take the largest root.');
INSERT INTO "report_changes" VALUES(1,'claim_not_met-64c7c78f92','new','claim_not_met','CaCl2','density','safarov-cacl2','safarov-cacl2',1.584969211,0.07924846056,'safarov-cacl2 claims deviations of at most 0.035 %, but 25 of its 240 points exceed that; the worst is 0.079 % above it at 398.15 K, 60 MPa, 4.8517 mol/kg. Don''t quote the paper''s figure as the equation''s accuracy.');
INSERT INTO "report_changes" VALUES(1,'uncertainty_below_rounding-723a8e2e52','new','uncertainty_below_rounding','CaCl2','density','safarov-cacl2',NULL,1.0,NULL,'safarov-cacl2 states an uncertainty of 0.03 kg/m3, but rounds its values to 0.1 kg/m3. Take at least half of that.');
INSERT INTO "report_changes" VALUES(1,'would_boil-723a8e2e52','new','would_boil','CaCl2','density','safarov-cacl2',NULL,1.0,NULL,'safarov-cacl2 has 3 points at which the solution would boil: 398.15 K, 0.1 MPa, 3.003 to 6.007 mol/kg. The pressure was probably the vapour pressure.');
CREATE TABLE reports (
	id INTEGER NOT NULL, 
	written TEXT NOT NULL, 
	version TEXT NOT NULL, 
	data_version TEXT NOT NULL, 
	run_id INTEGER, 
	findings INTEGER NOT NULL, 
	new INTEGER NOT NULL, 
	changed INTEGER NOT NULL, 
	resolved INTEGER NOT NULL, 
	CONSTRAINT pk_reports PRIMARY KEY (id), 
	CONSTRAINT fk_reports_run_id FOREIGN KEY(run_id) REFERENCES runs (id)
);
INSERT INTO "reports" VALUES(1,'2026-12-25T09:59:47+00:00','0.1.0','062baebbf7dc5b34',5,6,6,0,0);
CREATE TABLE run_inputs (
	run_id INTEGER NOT NULL, 
	source TEXT NOT NULL, 
	digest TEXT, 
	CONSTRAINT pk_run_inputs PRIMARY KEY (run_id, source), 
	CONSTRAINT fk_run_inputs_run_id FOREIGN KEY(run_id) REFERENCES runs (id) ON DELETE CASCADE
);
INSERT INTO "run_inputs" VALUES(1,'alghafri-2012','46834124ce20082ed776bf6fa5bfd212bc47ec77dfd14f35c745e060f0c10a6e');
INSERT INTO "run_inputs" VALUES(1,'an-1978','558083223997f63c9cd4b3a6a774a10939d20869571324e0711d8215cdd0e834');
INSERT INTO "run_inputs" VALUES(1,'appelo-2014','12aff4aeb3983d23c5ad2056911298ac0b005b3c4950b8c5b32e46e3ded2c15d');
INSERT INTO "run_inputs" VALUES(1,'archer-1992','0dcc6c9e7cd2f6f1a37a0718fbf62447683f5b984eed39abe1afc00308b60964');
INSERT INTO "run_inputs" VALUES(1,'archer-wang-1990','47f729a9d742f7740740c8405dbe7b3ac04113dfe6f54e3f7ea91a47d5bb2990');
INSERT INTO "run_inputs" VALUES(1,'batzle-wang-1992','e8c22238af115c04e701511a3cb2781456f50e279b39d4a85a70aceb4f9f508e');
INSERT INTO "run_inputs" VALUES(1,'bradley-pitzer-1979','8407964e915e13844d7665bc137cd704f6cb7cc293fdea5dfea5ff824c3a8b66');
INSERT INTO "run_inputs" VALUES(1,'brendler-1996','1a8a5f7991d0da70eb542bdacf17f19c97c7c5705ffcc7c0e2e16102a435d23a');
INSERT INTO "run_inputs" VALUES(1,'brinedb-minerals','f94e6bece183b4fec93292c246325cbf4cac8299a19b5219135f94ca1bf81402');
INSERT INTO "run_inputs" VALUES(1,'brinedb-recommended','c27a56a1287a03a42d422343551e55d34947a72e7cb7ffd6e37dde0c14bb9266');
INSERT INTO "run_inputs" VALUES(1,'brinedb-solubility','2ee5573a1d7ce421946dd68fbc3236387682b91b7d58c3c038b0d4712b0b2055');
INSERT INTO "run_inputs" VALUES(1,'brinedb-surfaces','d5824699b5c19aa8bc5163f0fec34c7fb50d93b5148a5acc95669fb411f36947');
INSERT INTO "run_inputs" VALUES(1,'brinedb-water','fa1eea70541a2305323bf9c812ed2b13307068f142989a3ba58628cf5665b33b');
INSERT INTO "run_inputs" VALUES(1,'call-2000','8856e5ae71570672ef69f34581c66fb0cbc6f2a29c022a86c7512f681bc272ec');
INSERT INTO "run_inputs" VALUES(1,'coldchem','f66a2577810b5dce1c75eaf150c9128fde20d14511b99cecc43899a85e563576');
INSERT INTO "run_inputs" VALUES(1,'conde-2004','f7bf53f24f0538a4be092cbdc1ad8125e29e80c3a5871395101f198b8d8e1946');
INSERT INTO "run_inputs" VALUES(1,'conde-solubility','7b868a1538a087a6edfdf97ab06a8af181f441bd3ef77e97939cd074840caaed');
INSERT INTO "run_inputs" VALUES(1,'coolprop-libr','06310515e43798716a822caf6f90ed715e5ec0691bd6acc09b614d9e6a1b1698');
INSERT INTO "run_inputs" VALUES(1,'crc-handbook','f99ff47c7ecf014c32c62880bb48360f84f5d792546ad3626f9ad94d7b362d52');
INSERT INTO "run_inputs" VALUES(1,'driesner-2007','31264d1d6385a849f130b309c57b62ed25e37bd7c57d51c33a5e657d42c40615');
INSERT INTO "run_inputs" VALUES(1,'dutcher-2010','6635afef32498d85875e632bceba76b8bd697695481765448aa3584f8e0a1aa6');
INSERT INTO "run_inputs" VALUES(1,'duvall-2001','290bcca0031a1a5b0bc504b5b09f82d6ef357888f921b0bf954e71e707bfa0ff');
INSERT INTO "run_inputs" VALUES(1,'ellis-1967','7321c49c414697405e1f90c9594cfc9400ea93b217e971df39146c52bb6ef392');
INSERT INTO "run_inputs" VALUES(1,'florides-2002','16608daa50d848c4ad4a39e34496c5e97d43b94b4e055ee8db4e4042d150c096');
INSERT INTO "run_inputs" VALUES(1,'frezchem','a8b991ed5a160d04eaf3c439916691fd545a380e7c0d0c6ac8eaaa07bd8aff56');
INSERT INTO "run_inputs" VALUES(1,'gates-1989','8418e08349243934cfcda01fa5b97e07c118e5968499957bf2f2812cf417890e');
INSERT INTO "run_inputs" VALUES(1,'holmes-1978','2ef50ffff4ed88a8830153588313e90c8314dc120559b7907730c8485e0bcd10');
INSERT INTO "run_inputs" VALUES(1,'holmes-1986','87f639d15e263bf78699ef7ef403638fce110c9e25014196df4564e15fcbded0');
INSERT INTO "run_inputs" VALUES(1,'holmes-1994','2cdc0d0937c80b33012522471390c258e13cb0d717fe3c88477c9dfe6239b153');
INSERT INTO "run_inputs" VALUES(1,'holmes-1996','d61c7efcdaef3c78dcfa46c265da5802897a7ef82e11d2c051b83f1aeebfeba0');
INSERT INTO "run_inputs" VALUES(1,'iapws-water','6cd6e5b9082a2c17efe3bd0a63a13077519c366639bd3aafe1ab298717b84957');
INSERT INTO "run_inputs" VALUES(1,'kestin-1981','d9179c313f43464ed0d9f26750f9db495e8830729b82a5b094fce316b25f54fc');
INSERT INTO "run_inputs" VALUES(1,'klyukin-2017','10c7cff75708e392eafba48b3e553eb059dcee52070a9112711c0da5e4c4fc7b');
INSERT INTO "run_inputs" VALUES(1,'laliberte-2009','7448e7610f58cad11a39efd62cb160de4e899ed2f610827a00ba5cdcd1e2e98a');
INSERT INTO "run_inputs" VALUES(1,'liu-1971','e43b110161876636aa2e5ccfaf50453e0e33d6904163822cd472829acd76729e');
INSERT INTO "run_inputs" VALUES(1,'lo-surdo-1982','fdeb9864f198218159d2387c11f1c4d395cb180b372ca542373dcd8fb5b3905e');
INSERT INTO "run_inputs" VALUES(1,'magomedov-2001','420bb8a0c4419d1faf0e319122f446ef63b76c893d1b2ee6b970efb95828956a');
INSERT INTO "run_inputs" VALUES(1,'mao-duan-2008','f22f7a4ece0b46bdf1eb965413715d8be93b5f1134168b4308e259b3c8fb0614');
INSERT INTO "run_inputs" VALUES(1,'mao-duan-2009','e65451d741965a274c4be2125450c1011221bb93146812dbedbc3ff70ef80324');
INSERT INTO "run_inputs" VALUES(1,'may-2011','4d5a80ce14883413c4f691e5c4ee610a15cfac5afd7bb0810eecdb952b75e9bf');
INSERT INTO "run_inputs" VALUES(1,'mccleskey-2011','376a1772ff8e24bbab71346261cd4b413cf5a2d2cc6536cf2550669ac5de1944');
INSERT INTO "run_inputs" VALUES(1,'mckee-2009','f80bab5ceeff1a28d66cb686848236f251fb2954ef8a44950c4864ba51bae016');
INSERT INTO "run_inputs" VALUES(1,'melinder-2010','4c01d6ff69022972b74a6d734f71615fada5b3a372038c1da31e8b72dcd3419d');
INSERT INTO "run_inputs" VALUES(1,'mirzaliyev-caspian','37339e303651dc2bfbc9b445feb2e35b9d14b6a845b69ff82372a8510f58a2cf');
INSERT INTO "run_inputs" VALUES(1,'nayar-2016','97e39ac8d67d15499d937293151982808c5a0ff6c1f236b3b204855d4a3642eb');
INSERT INTO "run_inputs" VALUES(1,'oakes-1990','ffca1547c7e4e73e6958dbed6461979f914efb1c608296de0dc8143f45104c70');
INSERT INTO "run_inputs" VALUES(1,'ozbek-phillips-1980','abbe31573153a62224ac35c860f6b9b753ccfd6933bdc75f134ffe12ac006a6d');
INSERT INTO "run_inputs" VALUES(1,'pabalan-kcl-1988','aea5856d59f474d5dce740fbc08282d775639cbe57176626b9845aa2e117db2e');
INSERT INTO "run_inputs" VALUES(1,'pabalan-na2so4-1988','27d066ea5d85fc17136b40e5e501833878082274acf39b20da3d41391520e19a');
INSERT INTO "run_inputs" VALUES(1,'patek-2006','032794980deedd76c4b89820f2ddfe680f49e9ec159b152b83d78e4b884d5d1e');
INSERT INTO "run_inputs" VALUES(1,'patek-2008','197546263aedebd188c26e44a7f087191c88c62fa8e29a4acd5c45a2d4f23766');
INSERT INTO "run_inputs" VALUES(1,'phutela-1986','f9f83f9428239eaea1a38fb74385505c26ad9c04c34e4fbf864897460a6a349b');
INSERT INTO "run_inputs" VALUES(1,'pitzer-usgs','6e8ba0f6329d82965815c7cd342fbcfbb23c5e70d9c0a45499cc40fdc389a84d');
INSERT INTO "run_inputs" VALUES(1,'rogers-1981','af843af7f365df2eecb48f7b6d3afe3e6595af418c8c4c34fed9c00f43bd51f7');
INSERT INTO "run_inputs" VALUES(1,'safarov-cacl2','20047e6a9d1c58517e6699ad87347df2747588634dc909b06849e5ddead505df');
INSERT INTO "run_inputs" VALUES(1,'safarov-calcium-nitrate','021763b59ef068cb9e41d15d051efbcee0d38226da8f0fad80be2904500d95e4');
INSERT INTO "run_inputs" VALUES(1,'sako-1985','02fa72a8547e4cb2acfe057808147d5e644ffb36ebafa55707dcf3bf97c10978');
INSERT INTO "run_inputs" VALUES(1,'saluja-1987','921f2c8bb888c48e7f1cb436c1a0cd98b56b1ec7463fed1de4f0294036d67d27');
INSERT INTO "run_inputs" VALUES(1,'saluja-1995','39c3b47990c84a69761808cc50f90a64896b22e5a65000e6e13bac62c069ce6a');
INSERT INTO "run_inputs" VALUES(1,'sen-goode-1992','9401fe5d4b05dc8dbe554082c558dcff35260289483a9ffbee837b2ae8582a38');
INSERT INTO "run_inputs" VALUES(1,'sharqawy-2010','b3cc39b3a087bfa2d42aa95977e125ef5528c087b11723917692c9b85536c1c1');
INSERT INTO "run_inputs" VALUES(1,'shock-1997','0b2aec324240aa5848b24f61a276e71d577c65c1ac3d66ddca871d2cb81285ac');
INSERT INTO "run_inputs" VALUES(1,'sparrow-2003','d2010d48e6113e4d175918991fc2616c221ea02874a2e105b6ac9e9d3259261f');
INSERT INTO "run_inputs" VALUES(1,'ssc-1998','2d3987429266eaee92d7c54054d7158669c8b3e1143c55e696958da5d76d73af');
INSERT INTO "run_inputs" VALUES(1,'tan-huang-2015','db6b1948709a282ace7f8f80faa3346fd673230d850c002cf21b9bec37db582a');
INSERT INTO "run_inputs" VALUES(1,'teos-10','fff46849f086dd3244616b1d12e4e226c71869681ad843512350f05d22d79568');
INSERT INTO "run_inputs" VALUES(1,'thermoml-survey','77f64ec93ae268c9625109d2f67508ab3725bce71ee393cc2e8b8ce4db1b3435');
INSERT INTO "run_inputs" VALUES(1,'ucok-1980','e7e6b7c0145c210f5cfaa269082650ba0ca79518f90618c0fb228f5879bbae4e');
INSERT INTO "run_inputs" VALUES(1,'watanabe-2021','b196f43b2d28a19356037fc9d9be6f86070f6fc4c1f16b2bcb669f9b109574f8');
INSERT INTO "run_inputs" VALUES(1,'white-1987','c50e7f12a17ff0d095216f1aa89be12a9e19539e0a7216bccfd97b2b886cfc55');
INSERT INTO "run_inputs" VALUES(1,'wood-1984','7ffb39f365a2ac9bba720e465200d19e0b14aa94eb2b1ad2597eeac6a44a814c');
INSERT INTO "run_inputs" VALUES(2,'alghafri-2012',NULL);
INSERT INTO "run_inputs" VALUES(2,'an-1978',NULL);
INSERT INTO "run_inputs" VALUES(2,'appelo-2014',NULL);
INSERT INTO "run_inputs" VALUES(2,'archer-1992',NULL);
INSERT INTO "run_inputs" VALUES(2,'archer-wang-1990',NULL);
INSERT INTO "run_inputs" VALUES(2,'batzle-wang-1992',NULL);
INSERT INTO "run_inputs" VALUES(2,'bradley-pitzer-1979',NULL);
INSERT INTO "run_inputs" VALUES(2,'brendler-1996',NULL);
INSERT INTO "run_inputs" VALUES(2,'brinedb-minerals',NULL);
INSERT INTO "run_inputs" VALUES(2,'brinedb-recommended',NULL);
INSERT INTO "run_inputs" VALUES(2,'brinedb-solubility',NULL);
INSERT INTO "run_inputs" VALUES(2,'brinedb-surfaces',NULL);
INSERT INTO "run_inputs" VALUES(2,'brinedb-water',NULL);
INSERT INTO "run_inputs" VALUES(2,'call-2000',NULL);
INSERT INTO "run_inputs" VALUES(2,'coldchem',NULL);
INSERT INTO "run_inputs" VALUES(2,'conde-2004',NULL);
INSERT INTO "run_inputs" VALUES(2,'conde-solubility',NULL);
INSERT INTO "run_inputs" VALUES(2,'coolprop-libr',NULL);
INSERT INTO "run_inputs" VALUES(2,'crc-handbook',NULL);
INSERT INTO "run_inputs" VALUES(2,'driesner-2007',NULL);
INSERT INTO "run_inputs" VALUES(2,'dutcher-2010',NULL);
INSERT INTO "run_inputs" VALUES(2,'duvall-2001',NULL);
INSERT INTO "run_inputs" VALUES(2,'ellis-1967',NULL);
INSERT INTO "run_inputs" VALUES(2,'florides-2002',NULL);
INSERT INTO "run_inputs" VALUES(2,'frezchem',NULL);
INSERT INTO "run_inputs" VALUES(2,'gates-1989',NULL);
INSERT INTO "run_inputs" VALUES(2,'holmes-1978',NULL);
INSERT INTO "run_inputs" VALUES(2,'holmes-1986',NULL);
INSERT INTO "run_inputs" VALUES(2,'holmes-1994',NULL);
INSERT INTO "run_inputs" VALUES(2,'holmes-1996',NULL);
INSERT INTO "run_inputs" VALUES(2,'kestin-1981',NULL);
INSERT INTO "run_inputs" VALUES(2,'klyukin-2017',NULL);
INSERT INTO "run_inputs" VALUES(2,'laliberte-2009',NULL);
INSERT INTO "run_inputs" VALUES(2,'liu-1971',NULL);
INSERT INTO "run_inputs" VALUES(2,'lo-surdo-1982',NULL);
INSERT INTO "run_inputs" VALUES(2,'magomedov-2001',NULL);
INSERT INTO "run_inputs" VALUES(2,'mao-duan-2008',NULL);
INSERT INTO "run_inputs" VALUES(2,'mao-duan-2009',NULL);
INSERT INTO "run_inputs" VALUES(2,'may-2011',NULL);
INSERT INTO "run_inputs" VALUES(2,'mccleskey-2011',NULL);
INSERT INTO "run_inputs" VALUES(2,'mckee-2009',NULL);
INSERT INTO "run_inputs" VALUES(2,'melinder-2010',NULL);
INSERT INTO "run_inputs" VALUES(2,'mirzaliyev-caspian',NULL);
INSERT INTO "run_inputs" VALUES(2,'my-lab','a51d91b364321b2d5e32b63411325784ef1db0f8881adb8a5ee575624e862dc7');
INSERT INTO "run_inputs" VALUES(2,'nayar-2016',NULL);
INSERT INTO "run_inputs" VALUES(2,'oakes-1990',NULL);
INSERT INTO "run_inputs" VALUES(2,'ozbek-phillips-1980',NULL);
INSERT INTO "run_inputs" VALUES(2,'pabalan-kcl-1988',NULL);
INSERT INTO "run_inputs" VALUES(2,'pabalan-na2so4-1988',NULL);
INSERT INTO "run_inputs" VALUES(2,'patek-2006',NULL);
INSERT INTO "run_inputs" VALUES(2,'patek-2008',NULL);
INSERT INTO "run_inputs" VALUES(2,'phutela-1986',NULL);
INSERT INTO "run_inputs" VALUES(2,'pitzer-usgs',NULL);
INSERT INTO "run_inputs" VALUES(2,'rogers-1981',NULL);
INSERT INTO "run_inputs" VALUES(2,'safarov-calcium-nitrate',NULL);
INSERT INTO "run_inputs" VALUES(2,'sako-1985',NULL);
INSERT INTO "run_inputs" VALUES(2,'saluja-1987',NULL);
INSERT INTO "run_inputs" VALUES(2,'saluja-1995',NULL);
INSERT INTO "run_inputs" VALUES(2,'sen-goode-1992',NULL);
INSERT INTO "run_inputs" VALUES(2,'sharqawy-2010',NULL);
INSERT INTO "run_inputs" VALUES(2,'shock-1997',NULL);
INSERT INTO "run_inputs" VALUES(2,'sparrow-2003',NULL);
INSERT INTO "run_inputs" VALUES(2,'ssc-1998',NULL);
INSERT INTO "run_inputs" VALUES(2,'tan-huang-2015',NULL);
INSERT INTO "run_inputs" VALUES(2,'teos-10',NULL);
INSERT INTO "run_inputs" VALUES(2,'thermoml-survey',NULL);
INSERT INTO "run_inputs" VALUES(2,'ucok-1980',NULL);
INSERT INTO "run_inputs" VALUES(2,'watanabe-2021',NULL);
INSERT INTO "run_inputs" VALUES(2,'white-1987',NULL);
INSERT INTO "run_inputs" VALUES(2,'wood-1984',NULL);
INSERT INTO "run_inputs" VALUES(3,'feuerecker-1994','9bbad6389a0ac5f42d50d520920e320cd2636a14d13a124dafb3aadf20357a84');
INSERT INTO "run_inputs" VALUES(4,'my-fit','411fbaa1554c1458afc8df105b4113d44b8ae0af783a4fcf3a2b0bd44c6e7007');
CREATE TABLE runs (
	id INTEGER NOT NULL, 
	finished TEXT NOT NULL, 
	version TEXT NOT NULL, 
	data_version TEXT NOT NULL, 
	recomputed INTEGER NOT NULL, 
	reused INTEGER NOT NULL, 
	CONSTRAINT pk_runs PRIMARY KEY (id)
);
INSERT INTO "runs" VALUES(1,'2026-12-25T09:59:38+00:00','0.1.0','c9c5bf07e7012ad0',866,0);
INSERT INTO "runs" VALUES(2,'2026-12-25T09:59:44+00:00','0.1.0','e2e186cf53440670',15,0);
INSERT INTO "runs" VALUES(3,'2026-12-25T09:59:44+00:00','0.1.0','d45a837db82281ae',2,15);
INSERT INTO "runs" VALUES(4,'2026-12-25T09:59:46+00:00','0.1.0','062baebbf7dc5b34',1,16);
INSERT INTO "runs" VALUES(5,'2026-12-25T09:59:46+00:00','0.1.0','062baebbf7dc5b34',1,16);
CREATE TABLE solutes (
	"key" TEXT NOT NULL, 
	name TEXT NOT NULL, 
	molar_mass DOUBLE NOT NULL, 
	ions TEXT NOT NULL, 
	cas TEXT, 
	CONSTRAINT pk_solutes PRIMARY KEY ("key"), 
	CONSTRAINT ck_solutes_molar_mass CHECK (molar_mass > 0)
);
INSERT INTO "solutes" VALUES('CaCl2','calcium chloride',0.110984,'[{"formula":"Ca","charge":2,"count":1},{"formula":"Cl","charge":-1,"count":2}]','10043-52-4');
INSERT INTO "solutes" VALUES('NaCl','sodium chloride',0.05844277,'[{"formula":"Na","charge":1,"count":1},{"formula":"Cl","charge":-1,"count":1}]','7647-14-5');
INSERT INTO "solutes" VALUES('LiBr','lithium bromide',0.086845,'[{"formula":"Li","charge":1,"count":1},{"formula":"Br","charge":-1,"count":1}]','7550-35-8');
CREATE TABLE sources (
	"key" TEXT NOT NULL, 
	title TEXT, 
	authors TEXT, 
	year INTEGER, 
	journal TEXT, 
	volume TEXT, 
	pages TEXT, 
	doi TEXT, 
	citation TEXT NOT NULL, 
	read_from TEXT, 
	terms TEXT, 
	note TEXT, 
	origin TEXT NOT NULL, 
	digest TEXT NOT NULL, 
	CONSTRAINT pk_sources PRIMARY KEY ("key"), 
	CONSTRAINT ck_sources_origin CHECK (origin = 'bundled' OR origin = 'imported' OR origin = 'fitted')
);
INSERT INTO "sources" VALUES('iapws-water','The IAPWS Formulation 1995 for the Thermodynamic Properties of Ordinary Water Substance for General and Scientific Use','Wagner, W.; Pruß, A.',2002,'J. Phys. Chem. Ref. Data','31','387-535','10.1063/1.1461829','Wagner, W.; Pruß, A. (2002). The IAPWS Formulation 1995 for the Thermodynamic Properties of Ordinary Water Substance for General and Scientific Use. J. Phys. Chem. Ref. Data 31 387-535. doi:10.1063/1.1461829','CoolProp 8.1.0, the fluid Water; constants from chemicals 1.5.2; stated uncertainties from hydraulic-institute/edb, source/02_fluid-properties-II/01_water-properties.md, which quotes NIST',NULL,'With the IAPWS formulations for viscosity (2008), thermal conductivity (2011) and ice Ih (2006). The two terms of IAPWS-95 that shape the critical point are left out.','bundled','6cd6e5b9082a2c17efe3bd0a63a13077519c366639bd3aafe1ab298717b84957');
INSERT INTO "sources" VALUES('safarov-cacl2','Pressure dependence of CaCl2 + H2O solution at the various molal concentrations','Safarov, J. T.; Najafov, G. N.; Shahverdiyev, A. N.',NULL,NULL,NULL,NULL,NULL,'Safarov, J. T.; Najafov, G. N.; Shahverdiyev, A. N. Pressure dependence of CaCl2 + H2O solution at the various molal concentrations.','the paper''s text, extracted from its PDF',NULL,'In Azerbaijani; the title is that of its English abstract. Neither printing gives its year or journal. The paper gives no units for the equation; it works with ρ in g/cm³ and p in MPa.','bundled','20047e6a9d1c58517e6699ad87347df2747588634dc909b06849e5ddead505df');
INSERT INTO "sources" VALUES('my-lab',NULL,NULL,NULL,NULL,NULL,NULL,NULL,'my-lab.','lab-table.csv',NULL,NULL,'imported','a51d91b364321b2d5e32b63411325784ef1db0f8881adb8a5ee575624e862dc7');
INSERT INTO "sources" VALUES('feuerecker-1994','Entropieanalyse für Wärmepumpensysteme: Methoden und Stoffdaten','Feuerecker',1994,'TU München',NULL,NULL,NULL,'Feuerecker (1994). Entropieanalyse für Wärmepumpensysteme: Methoden und Stoffdaten. TU München.','absorptionlib 1.1.0 (LiBr/functions.py)',NULL,NULL,'imported','9bbad6389a0ac5f42d50d520920e320cd2636a14d13a124dafb3aadf20357a84');
INSERT INTO "sources" VALUES('my-fit','A fit of the density of CaCl2, my-fit',NULL,NULL,NULL,NULL,NULL,NULL,'A fit of the density of CaCl2, my-fit.','fitted with brinedb 0.1.0',NULL,'A weighted, robust fit of the default series, with an offset for each source. Sources, with their content hashes: safarov-cacl2 (20047e6a9d1c). Deviations: fitted: 240 points, median 0.011 %, 95 % within 0.044 %; molality left out: 160 points, median 0.021 %, 95 % within 0.08 %.','fitted','411fbaa1554c1458afc8df105b4113d44b8ae0af783a4fcf3a2b0bd44c6e7007');
CREATE TABLE survey_entries (
	source TEXT NOT NULL, 
	position INTEGER NOT NULL, 
	dataset_id INTEGER, 
	system TEXT NOT NULL, 
	author TEXT NOT NULL, 
	year INTEGER, 
	reference TEXT, 
	kind TEXT NOT NULL, 
	method TEXT, 
	properties TEXT, 
	uncertainty_percent DOUBLE, 
	uncertainty_absolute DOUBLE, 
	uncertainty_unit TEXT, 
	temperature_min DOUBLE, 
	temperature_max DOUBLE, 
	pressure_min DOUBLE, 
	pressure_max DOUBLE, 
	molality_min DOUBLE, 
	molality_max DOUBLE, 
	method_printed TEXT, 
	properties_printed TEXT, 
	uncertainty_printed TEXT, 
	temperature_printed TEXT, 
	pressure_printed TEXT, 
	composition_printed TEXT, 
	note TEXT, method_name TEXT, work TEXT, dataset TEXT, points INTEGER, deviation_percent DOUBLE, 
	CONSTRAINT pk_survey_entries PRIMARY KEY (source, position), 
	CONSTRAINT ck_survey_entries_kind CHECK (kind = 'measurement' OR kind = 'review' OR kind = 'compilation'), 
	CONSTRAINT ck_survey_entries_molality CHECK (molality_min <= molality_max), 
	CONSTRAINT ck_survey_entries_pressure CHECK (pressure_min <= pressure_max), 
	CONSTRAINT ck_survey_entries_temperature CHECK (temperature_min <= temperature_max), 
	CONSTRAINT fk_survey_entries_dataset_id FOREIGN KEY(dataset_id) REFERENCES datasets (id) ON DELETE CASCADE, 
	CONSTRAINT fk_survey_entries_source FOREIGN KEY(source) REFERENCES sources ("key") ON DELETE CASCADE, 
	CONSTRAINT fk_survey_entries_system FOREIGN KEY(system) REFERENCES systems ("key")
);
INSERT INTO "survey_entries" VALUES('safarov-cacl2',0,NULL,'CaCl2','BKC',1928,'The International critical tables, vol. III. NY McGraw Hill. 1928.','compilation',NULL,'density',NULL,NULL,NULL,268.15,413.15,100000.0,100000.0,0.183883832,6.00687186,NULL,'ρ',NULL,'268.15 ÷ 413.15','0.1','2 ÷ 40 %','BKC is the International Critical Tables. Per cent is taken as by mass.',NULL,NULL,NULL,NULL,NULL);
INSERT INTO "survey_entries" VALUES('safarov-cacl2',1,NULL,'CaCl2','Pesce',1932,'Pesce, G. Z. physikalische Chemie, 1932, A, 160, 295-300.','measurement','piezometer','density; refractive_index',NULL,NULL,NULL,298.15,298.15,100000.0,100000.0,NULL,NULL,'PM','ρ, n_D^25',NULL,'298.15','0.1','C_g=0 ÷ 13.44','The paper doesn''t define C_g, so it isn''t converted.','piezometer',NULL,NULL,NULL,NULL);
INSERT INTO "survey_entries" VALUES('safarov-cacl2',2,NULL,'CaCl2','Lyons',1954,'Lyons, P.A. and Riley J.F. J. Am. Chem. Soc., 1954, 76, 5216-5220.','measurement','pycnometer','density; viscosity',NULL,NULL,NULL,298.15,298.15,100000.0,100000.0,NULL,NULL,'P','ρ, η',NULL,'298.15','0.1','c = 0.03 ÷ 6','The concentration is a molarity, which can''t be converted without the work''s densities.','pycnometer',NULL,NULL,NULL,NULL);
INSERT INTO "survey_entries" VALUES('safarov-cacl2',3,NULL,'CaCl2','Polyakov',1965,'Поляков Е.А.. Прикладная геофизика, 1965, 163-180.','measurement','pulse piezometer','density',0.08,NULL,NULL,293.15,573.15,9806650.0,147099750.0,1.00114531,1.00114531,'IP','ρ','0.08 %','293.15 ÷ 573.15','100 ÷ 1500 at.','10 %','"at." is taken as the technical atmosphere. Per cent is taken as by mass.','piezometer',NULL,NULL,NULL,NULL);
INSERT INTO "survey_entries" VALUES('safarov-cacl2',4,NULL,'CaCl2','Dunn',1966,'Dunn, L.A. Trans.Faraday Soc., 1966, 62, 2348-2354.','measurement','magnetic dilatometer','density; apparent_molar_volume',NULL,0.01,'kg/m3',298.15,298.15,100000.0,100000.0,0.001,1.0,'MD','ρ, V_ϕ','1·10^-5 g·ml^-1','298.15','0.1','0.001 ÷ 1',NULL,'dilatometer',NULL,NULL,NULL,NULL);
INSERT INTO "survey_entries" VALUES('safarov-cacl2',5,NULL,'CaCl2','Ellis',1967,'Ellis, A.J. J. Chem. Soc. (A), 1967, 660-664.','measurement',NULL,'density; apparent_molar_volume',NULL,NULL,NULL,323.15,473.15,2026500.0,2026500.0,0.05,1.0,NULL,'ρ, V_ϕ',NULL,'323.15 ÷ 473.15','20 atm.','0.05 ÷ 1',NULL,NULL,NULL,NULL,NULL,NULL);
INSERT INTO "survey_entries" VALUES('safarov-cacl2',6,NULL,'CaCl2','Millero',1971,'Millero, F.J. Chemical Reviews, 1971, 71, 2, 147-176.','review',NULL,'density; apparent_molar_volume',NULL,NULL,NULL,NULL,NULL,NULL,NULL,NULL,NULL,'Xülasə','ρ, V_ϕ',NULL,NULL,NULL,NULL,NULL,NULL,NULL,NULL,NULL,NULL);
INSERT INTO "survey_entries" VALUES('safarov-cacl2',7,NULL,'CaCl2','Perron',1974,'Perron, G., Desnoyers, J. E. and Millero, F. J. Can. J. Chem., 1974, 52, 3738-3741.','measurement','flow densimeter','apparent_molar_volume; density; heat_capacity',NULL,0.003,'kg/m3',298.15,298.15,100000.0,100000.0,0.01256,0.328,'AD','V_ϕ, ρ, c_p','± 3·10^-6 q·sm^-3','298.15','0.1','0.01256 ÷ 0.328',NULL,'flow densimeter',NULL,NULL,NULL,NULL);
INSERT INTO "survey_entries" VALUES('safarov-cacl2',8,NULL,'CaCl2','Spitzer',1978,'Spitzer, J.J., Singh, P.P., McCurdy K.G. and Hepler L.G. J. Soln. Chem., 1978, 7, 2, 81-86.','measurement','flow densimeter','apparent_molar_volume; heat_capacity',NULL,NULL,NULL,298.15,298.15,100000.0,100000.0,0.0203,0.406,'AD','V_ϕ, c_p',NULL,'298.15','0.1','0.0203 ÷ 0.406',NULL,'flow densimeter',NULL,NULL,NULL,NULL);
INSERT INTO "survey_entries" VALUES('safarov-cacl2',9,NULL,'CaCl2','Alexin',1980,'Alexin, O.S., Lvov, S.N., Zarembo, V.I. Geoximiya, 1980, 10, 1554-1557.','measurement','piezometer','density',0.008,NULL,NULL,298.15,298.15,101000.0,103097000.0,0.1044,4.3872,'PM','p, ρ, T','0.008 %','298.15','0.101 ÷ 103.097','0.1044 ÷ 4.3872',NULL,'piezometer',NULL,NULL,NULL,NULL);
INSERT INTO "survey_entries" VALUES('safarov-cacl2',10,NULL,'CaCl2','Emara',1981,'Emara M.M. and Farid N.A. J. Indian Chem. Soc., 1981, 58, 474-478.','measurement','pycnometer','apparent_molar_volume; density; compressibility; speed_of_sound',NULL,NULL,NULL,298.15,298.15,100000.0,100000.0,NULL,NULL,'P','V_ϕ, ρ, k, u',NULL,'298.15','0.1','c=0.02 ÷ 0.5','The concentration is a molarity, which can''t be converted without the work''s densities.','pycnometer',NULL,NULL,NULL,NULL);
INSERT INTO "survey_entries" VALUES('safarov-cacl2',11,NULL,'CaCl2','Perron',1981,'Perron, G., Roux, A. and Desnoyers, J.E. Can. J. Chem., 1981, 52, 3049-3054.','measurement','flow calorimeter','density; heat_capacity',0.05,NULL,NULL,298.15,298.15,100000.0,100000.0,0.05001,6.4644,'AK','ρ, c_p','0.05 %','298.15','0.1','0.05001 ÷ 6.4644',NULL,'flow calorimeter',NULL,NULL,NULL,NULL);
INSERT INTO "survey_entries" VALUES('safarov-cacl2',12,NULL,'CaCl2','Tashima',1981,'Tashima, Y. and Arai, Y. Memoris of the Faculty of Engineering, Kyushu University, 1981, 41, 3, 217-232.','measurement','pycnometer','density',NULL,0.4,'kg/m3',293.15,343.15,100000.0,100000.0,0.0,5.988,'P','ρ','± 0.0004 q·sm^-3','293.15 ÷ 343.15','0.1','0 ÷ 5.988',NULL,'pycnometer',NULL,NULL,NULL,NULL);
INSERT INTO "survey_entries" VALUES('safarov-cacl2',13,NULL,'CaCl2','Kumar',1982,'Kumar, A. J. Soln. Chem., 1982, 11, 12, 857-870.','measurement','vibrating-tube densimeter','density; speed_of_sound; compressibility',0.0003,NULL,NULL,298.15,298.15,100000.0,100000.0,0.0334,7.4,'VBD','ρ, u, k','± 3 ppm','298.15','0.1','0.0334 ÷ 7.4',NULL,'vibrating-tube densimeter',NULL,NULL,NULL,NULL);
INSERT INTO "survey_entries" VALUES('safarov-cacl2',14,NULL,'CaCl2','Kumar',1983,'Kumar, A. J. Chem. Eng. Data, 1983, 87, 5504-5507.','measurement','vibrating-tube densimeter','apparent_molar_volume; density; compressibility; expansivity',0.0003,NULL,NULL,278.15,318.15,100000.0,100000.0,0.3334,7.4488,'VBD','V_ϕ, ρ, k, α','± 3 ppm','278.15 ÷ 318.15','0.1','0.3334 ÷ 7.4488',NULL,'vibrating-tube densimeter',NULL,NULL,NULL,NULL);
INSERT INTO "survey_entries" VALUES('safarov-cacl2',15,NULL,'CaCl2','Romankiw',1983,'Romankiw, L. A. and Chou, M. J. Chem. Eng. Data, 1983, 28, 300 – 305.','measurement','oscillating-tube densimeter','density',NULL,0.2796,'kg/m3',298.15,318.15,101325.0,101325.0,0.0,5.05,'RBD','ρ','2.796·10^-4 q·cm^-3','298.15 ÷ 318.15','1 atm.','0 ÷ 5.05',NULL,'vibrating-tube densimeter',NULL,NULL,NULL,NULL);
INSERT INTO "survey_entries" VALUES('safarov-cacl2',16,NULL,'CaCl2','Isono',1984,'Isono, T. J. Chem. Eng. Data, 1984, 29, 45-52.','measurement','Weld densimeter','density',NULL,0.01,'kg/m3',288.15,428.15,100000.0,100000.0,0.05,6.0,'VD','ρ','0.01 kg·m^-3','288.15 ÷ 428.15','0.1','0.05 ÷ 6','428.15 K is doubtful: at 0.1 MPa these solutions would boil.','Weld densimeter',NULL,NULL,NULL,NULL);
INSERT INTO "survey_entries" VALUES('safarov-cacl2',17,NULL,'CaCl2','Gates',1985,'Gates, J.A. and Wood, R.H. J. Chem. Eng. Data, 1985, 30, 44-49.','measurement','vibrating-tube densimeter','density',NULL,0.05,'kg/m3',298.15,298.15,101300.0,40710000.0,0.0505,4.98,'VBD','ρ','50·10^-6 q·cm^-3','298.15','0.1013 ÷ 40.71','0.0505 ÷ 4.98',NULL,'vibrating-tube densimeter',NULL,NULL,NULL,NULL);
INSERT INTO "survey_entries" VALUES('safarov-cacl2',18,NULL,'CaCl2','Kumar',1986,'Kumar, A. J. Soln. Chem., 1986, 15, 5, 409-412.','measurement','vibrating-tube densimeter','density; apparent_molar_volume',NULL,2.1e-07,'m3/mol',323.15,473.15,2027000.0,2027000.0,0.0,6.4389,'VBD','ρ, V_ϕ','0.21 cm^3·mol^-1','323.15 ÷ 473.15','20.27 bar','0 ÷ 6.4389',NULL,'vibrating-tube densimeter',NULL,NULL,NULL,NULL);
INSERT INTO "survey_entries" VALUES('safarov-cacl2',19,NULL,'CaCl2','Kumar',1986,'Kumar, A. J. Chem. Eng. Data, 1986, 31, 1, 21-23.','measurement','vibrating-tube densimeter','density; apparent_molar_volume',0.0003,NULL,NULL,298.15,298.15,100000.0,100000.0,0.5,4.5,'VBD','ρ, V_ϕ','± 3 ppm','298.15','0.1','0.5 ÷ 4.5',NULL,'vibrating-tube densimeter',NULL,NULL,NULL,NULL);
INSERT INTO "survey_entries" VALUES('safarov-cacl2',20,NULL,'CaCl2','Pepinov',1988,'Пепинов Р.И., Лобкова Н.В. и Панахов И.А. В сб. „Теплофизические свойства веществ и растворов“, IT CO AN SSSR, 1988, 90.','measurement','hydrostatic weighing','density',0.02,NULL,NULL,298.15,623.15,100000.0,35000000.0,0.09101321,2.25257695,'HÇM','ρ','0.02 %','298.15 ÷ 623.15','0.1 ÷ 35','1 ÷ 20 %','Per cent is taken as by mass.','hydrostatic weighing',NULL,NULL,NULL,NULL);
INSERT INTO "survey_entries" VALUES('safarov-cacl2',21,NULL,'CaCl2','Gates',1989,'Gates, J.A. and Wood, R.H. J. Chem. Eng. Data, 1989, 34, 53-56.','measurement','vibrating-tube densimeter','density; apparent_molar_volume',0.02,NULL,NULL,323.0,600.0,101000.0,40710000.0,0.0497,6.4244,'VBD','ρ, V_ϕ','0.02 %','323 ÷ 600','0.101 ÷ 40.71','0.0497 ÷ 6.4244',NULL,'vibrating-tube densimeter',NULL,NULL,NULL,NULL);
INSERT INTO "survey_entries" VALUES('safarov-cacl2',22,NULL,'CaCl2','Oakes',1995,'Oakes, C.S., Simonin, J.M. and Bodnar, R.J. J. Soln. Chem., 1995, 24, 9, 897 – 916.','measurement','vibrating-tube densimeter','density; apparent_molar_volume',NULL,NULL,NULL,298.15,523.15,7000000.0,40000000.0,0.242,6.15,'VBD','ρ, V_ϕ',NULL,'298.15 ÷ 523.15','70 və 400 bar ətrafında','0.242 ÷ 6.15','Two isobars, near 70 and 400 bar.','vibrating-tube densimeter',NULL,NULL,NULL,NULL);
INSERT INTO "survey_entries" VALUES('safarov-cacl2',23,46,'CaCl2','Safarov',NULL,'Safarov, J. T.; Najafov, G. N.; Shahverdiyev, A. N. Pressure dependence of CaCl2 + H2O solution at the various molal concentrations.','measurement','constant-volume piezometer','density',0.00261,0.03,'kg/m3',298.15,398.15,100000.0,60000000.0,0.18388,6.00687,NULL,NULL,NULL,NULL,NULL,NULL,NULL,'piezometer',NULL,NULL,NULL,NULL);
INSERT INTO "survey_entries" VALUES('my-lab',0,47,'NaCl','my-lab',NULL,'my-lab.','measurement',NULL,'density',0.029,0.3,'kg/m3',298.15,323.15,NULL,NULL,1.0,2.0,NULL,NULL,NULL,NULL,NULL,NULL,NULL,NULL,NULL,NULL,NULL,NULL);
INSERT INTO "survey_entries" VALUES('my-lab',1,48,'NaCl','my-lab',NULL,'my-lab.','measurement',NULL,'viscosity',NULL,NULL,NULL,298.15,323.15,NULL,NULL,1.0,1.0,NULL,NULL,NULL,NULL,NULL,NULL,NULL,NULL,NULL,NULL,NULL,NULL);
CREATE TABLE system_solutes (
	system TEXT NOT NULL, 
	solute TEXT NOT NULL, 
	CONSTRAINT pk_system_solutes PRIMARY KEY (system, solute), 
	CONSTRAINT fk_system_solutes_solute FOREIGN KEY(solute) REFERENCES solutes ("key"), 
	CONSTRAINT fk_system_solutes_system FOREIGN KEY(system) REFERENCES systems ("key") ON DELETE CASCADE
);
INSERT INTO "system_solutes" VALUES('CaCl2','CaCl2');
INSERT INTO "system_solutes" VALUES('NaCl','NaCl');
INSERT INTO "system_solutes" VALUES('LiBr','LiBr');
CREATE TABLE systems (
	"key" TEXT NOT NULL, 
	name TEXT NOT NULL, 
	CONSTRAINT pk_systems PRIMARY KEY ("key")
);
INSERT INTO "systems" VALUES('CaCl2','calcium chloride');
INSERT INTO "systems" VALUES('water','water');
INSERT INTO "systems" VALUES('NaCl','sodium chloride');
INSERT INTO "systems" VALUES('LiBr','lithium bromide');
CREATE TABLE works (
	source TEXT NOT NULL, 
	position INTEGER NOT NULL, 
	"key" TEXT NOT NULL, 
	title TEXT, 
	authors TEXT, 
	year INTEGER, 
	journal TEXT, 
	volume TEXT, 
	pages TEXT, 
	doi TEXT, 
	citation TEXT NOT NULL, 
	CONSTRAINT pk_works PRIMARY KEY (source, position), 
	CONSTRAINT fk_works_source FOREIGN KEY(source) REFERENCES sources ("key") ON DELETE CASCADE
);
CREATE INDEX ix_sources_doi ON sources (doi);
CREATE INDEX ix_correlations_coefficient_set_id ON correlations (coefficient_set_id);
CREATE INDEX ix_correlations_source ON correlations (source);
CREATE INDEX ix_datasets_system_property ON datasets (system, property);
CREATE INDEX ix_declared_solutes_key ON declared_solutes ("key");
CREATE INDEX ix_system_solutes_solute ON system_solutes (solute);
CREATE INDEX ix_claims_correlation_id ON claims (correlation_id);
CREATE INDEX ix_claims_dataset_id ON claims (dataset_id);
CREATE INDEX ix_compositions_dataset_id ON compositions (dataset_id);
CREATE INDEX ix_correlation_uses_system_property_model ON correlation_uses (system, property, model);
CREATE INDEX ix_errata_correlation_id ON errata (correlation_id);
CREATE INDEX ix_errata_dataset_id ON errata (dataset_id);
CREATE INDEX ix_regions_system_property ON regions (system, property);
CREATE INDEX ix_survey_entries_dataset_id ON survey_entries (dataset_id);
CREATE INDEX ix_survey_entries_system ON survey_entries (system);
CREATE INDEX ix_points_composition_id ON points (composition_id);
CREATE INDEX ix_points_dataset_id ON points (dataset_id);
CREATE INDEX ix_deviations_source ON deviations (source);
CREATE INDEX ix_findings_system_property ON findings (system, property);
CREATE INDEX ix_works_key ON works ("key");
CREATE INDEX ix_survey_entries_work_dataset ON survey_entries (work, dataset);
CREATE VIEW flat_points AS SELECT
  datasets.source AS source,
  sources.doi AS doi,
  datasets.key AS dataset,
  datasets.kind AS kind,
  datasets.system AS system,
  datasets.property AS property,
  points.temperature AS temperature,
  points.pressure AS pressure,
  compositions.molality AS molality,
  compositions.salinity AS salinity,
  compositions.composition AS composition,
  points.value AS value,
  points.uncertainty AS uncertainty,
  properties.unit AS unit,
  points.flag AS flag,
  points.note AS note,
  points.sample AS sample,
  points.source_row AS source_row,
  points.temperature_printed AS temperature_printed,
  datasets.temperature_unit AS temperature_unit_printed,
  points.pressure_printed AS pressure_printed,
  datasets.pressure_unit AS pressure_unit_printed,
  compositions.printed AS composition_printed,
  datasets.basis AS basis_printed,
  points.value_printed AS value_printed,
  points.uncertainty_printed AS uncertainty_printed,
  datasets.unit AS unit_printed,
  datasets.presentation AS presentation,
  points.id AS point_id,
  datasets.selected AS selected
FROM points JOIN datasets ON datasets.id = points.dataset_id JOIN compositions ON compositions.id = points.composition_id JOIN sources ON sources.key = datasets.source JOIN properties ON properties.name = datasets.property;
CREATE VIEW flat_solutes AS SELECT
  molalities.solute AS solute,
  molalities.molality AS solute_molality,
  datasets.source AS source,
  sources.doi AS doi,
  datasets.key AS dataset,
  datasets.kind AS kind,
  datasets.system AS system,
  datasets.property AS property,
  points.temperature AS temperature,
  points.pressure AS pressure,
  compositions.molality AS molality,
  compositions.salinity AS salinity,
  compositions.composition AS composition,
  points.value AS value,
  points.uncertainty AS uncertainty,
  properties.unit AS unit,
  points.flag AS flag,
  points.note AS note,
  points.sample AS sample,
  points.source_row AS source_row,
  points.temperature_printed AS temperature_printed,
  datasets.temperature_unit AS temperature_unit_printed,
  points.pressure_printed AS pressure_printed,
  datasets.pressure_unit AS pressure_unit_printed,
  compositions.printed AS composition_printed,
  datasets.basis AS basis_printed,
  points.value_printed AS value_printed,
  points.uncertainty_printed AS uncertainty_printed,
  datasets.unit AS unit_printed,
  datasets.presentation AS presentation,
  points.id AS point_id,
  datasets.selected AS selected
FROM points JOIN datasets ON datasets.id = points.dataset_id JOIN compositions ON compositions.id = points.composition_id JOIN sources ON sources.key = datasets.source JOIN properties ON properties.name = datasets.property JOIN molalities ON molalities.composition_id = compositions.id;
CREATE VIEW flat_survey AS SELECT
  survey_entries.system AS system,
  survey_entries.author AS author,
  survey_entries.year AS year,
  survey_entries.method_name AS method,
  survey_entries.properties AS properties,
  survey_entries.temperature_min AS temperature_min,
  survey_entries.temperature_max AS temperature_max,
  survey_entries.pressure_min AS pressure_min,
  survey_entries.pressure_max AS pressure_max,
  survey_entries.molality_min AS molality_min,
  survey_entries.molality_max AS molality_max,
  survey_entries.uncertainty_percent AS uncertainty_percent,
  survey_entries.uncertainty_absolute AS uncertainty_absolute,
  survey_entries.uncertainty_unit AS uncertainty_unit,
  survey_entries.kind AS kind,
  CASE WHEN datasets.id IS NOT NULL THEN 'dataset' WHEN works.key IS NOT NULL THEN 'archive' ELSE 'listed' END AS origin,
  coalesce((SELECT min(key) FROM sources AS s WHERE s.doi = works.doi), works.key, survey_entries.source) AS source,
  coalesce(datasets.key, survey_entries.dataset) AS dataset,
  coalesce(datasets.points, survey_entries.points) AS points,
  CASE WHEN datasets.id IS NULL THEN works.doi ELSE sources.doi END AS doi,
  coalesce(works.citation, survey_entries.reference) AS reference,
  coalesce(survey_entries.method_printed, survey_entries.method) AS method_printed,
  survey_entries.properties_printed AS properties_printed,
  survey_entries.uncertainty_printed AS uncertainty_printed,
  survey_entries.temperature_printed AS temperature_printed,
  survey_entries.pressure_printed AS pressure_printed,
  survey_entries.composition_printed AS composition_printed,
  survey_entries.note AS note,
  coalesce(survey_entries.deviation_percent, (SELECT min(deviation_percent) FROM survey_entries AS e WHERE e.work = datasets.source AND e.dataset = datasets.key AND e.properties = datasets.property AND e.points = datasets.points)) AS deviation_percent
FROM survey_entries JOIN sources ON sources.key = survey_entries.source LEFT JOIN datasets ON datasets.id = survey_entries.dataset_id LEFT JOIN works ON works.key = survey_entries.work AND works.source = survey_entries.source WHERE works.key IS NULL OR (works.source = (SELECT min(other.source) FROM works AS other WHERE other.key = works.key) AND works.key || ' ' || survey_entries.properties NOT IN (SELECT source || ' ' || property FROM datasets) AND lower(coalesce(works.doi, '')) || ' ' || survey_entries.system || ' ' || survey_entries.properties NOT IN (SELECT lower(doi) || ' ' || system || ' ' || property FROM datasets AS d JOIN sources AS s ON s.key = d.source WHERE doi IS NOT NULL));
CREATE VIEW flat_correlations AS SELECT
  correlations.model AS model,
  correlations.source AS source,
  correlations.system AS system,
  correlations.property AS property,
  correlations.form AS form,
  correlations.tier AS tier,
  correlations.temperature_min AS temperature_min,
  correlations.temperature_max AS temperature_max,
  correlations.pressure_min AS pressure_min,
  correlations.pressure_max AS pressure_max,
  correlations.basis AS basis,
  correlations.composition_min AS composition_min,
  correlations.composition_max AS composition_max,
  correlations.accuracy_percent AS accuracy_percent,
  correlations.accuracy_absolute AS accuracy_absolute,
  properties.unit AS unit,
  correlations.accuracy_note AS accuracy_note,
  correlations.note AS note,
  sources.citation AS citation,
  sources.doi AS doi,
  coalesce(correlations.read_from, sources.read_from) AS read_from
FROM correlations JOIN sources ON sources.key = correlations.source JOIN properties ON properties.name = correlations.property;
CREATE VIEW flat_coefficients AS SELECT
  correlations.model AS model,
  correlations.system AS system,
  correlations.property AS property,
  coefficients.position AS position,
  coefficients.name AS name,
  coefficients.printed AS printed,
  coefficients.value AS value,
  errata.corrected AS corrected,
  errata.reason AS reason
FROM correlations JOIN coefficients ON coefficients.set_id = correlations.coefficient_set_id LEFT JOIN errata ON errata.correlation_id = correlations.id AND errata.subject = coefficients.name;
CREATE VIEW flat_regions AS SELECT
  correlations.model AS model,
  regions.system AS system,
  regions.property AS property,
  regions.status AS status,
  regions.temperature_min AS temperature_min,
  regions.temperature_max AS temperature_max,
  regions.pressure_min AS pressure_min,
  regions.pressure_max AS pressure_max,
  regions.molality_min AS molality_min,
  regions.molality_max AS molality_max,
  regions.percent AS percent,
  regions.reason AS reason,
  regions.origin AS origin
FROM regions JOIN correlations ON correlations.id = regions.correlation_id;
CREATE VIEW flat_findings AS SELECT
  findings.key AS finding,
  findings.kind AS kind,
  findings.system AS system,
  findings.property AS property,
  findings.source AS source,
  findings.model AS model,
  findings.other AS other,
  findings.severity AS severity,
  findings.percent AS percent,
  findings.message AS message,
  decisions.decision AS decision,
  decisions.reason AS reason,
  decisions.decided AS decided,
  findings.source_rows AS source_rows,
  findings.temperature_min AS temperature_min,
  findings.temperature_max AS temperature_max,
  findings.pressure_min AS pressure_min,
  findings.pressure_max AS pressure_max,
  findings.molality_min AS molality_min,
  findings.molality_max AS molality_max,
  findings.first_run AS first_run
FROM findings LEFT JOIN decisions ON decisions.finding = findings.key WHERE findings.resolved_run IS NULL;
CREATE VIEW flat_sources AS SELECT
  sources.key AS source,
  sources.authors AS authors,
  sources.year AS year,
  sources.title AS title,
  sources.journal AS journal,
  sources.volume AS volume,
  sources.pages AS pages,
  sources.doi AS doi,
  sources.origin AS origin,
  (SELECT count(*) FROM datasets WHERE datasets.source = sources.key) AS datasets,
  (SELECT coalesce(sum(points), 0) FROM datasets WHERE datasets.source = sources.key) AS points,
  (SELECT count(*) FROM correlations WHERE correlations.source = sources.key) AS correlations,
  sources.citation AS citation,
  sources.read_from AS read_from,
  sources.terms AS terms,
  sources.note AS note
FROM (SELECT key, authors, year, title, journal, volume, pages, doi, citation, origin, read_from, terms, note FROM sources UNION ALL SELECT key, authors, year, title, journal, volume, pages, doi, citation, 'archive', NULL, NULL, NULL FROM works WHERE works.source = (SELECT min(other.source) FROM works AS other WHERE other.key = works.key) AND key NOT IN (SELECT key FROM sources) AND lower(coalesce(doi, '')) NOT IN (SELECT lower(doi) FROM sources WHERE doi IS NOT NULL) ) AS sources;
COMMIT;
