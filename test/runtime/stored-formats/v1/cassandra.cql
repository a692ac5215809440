CREATE KEYSPACE IF NOT EXISTS "opencloud_thirdparty_reg" WITH replication = {'class': 'NetworkTopologyStrategy', 'datacenter1': 1};

CREATE KEYSPACE IF NOT EXISTS "opencloud_ipsmgw_routing_info" WITH replication = {'class': 'NetworkTopologyStrategy', 'datacenter1': 1};

CREATE KEYSPACE IF NOT EXISTS "signalbox" WITH replication = {'class': 'NetworkTopologyStrategy', 'datacenter1': 1};

CREATE TABLE IF NOT EXISTS "opencloud_thirdparty_reg".registrationdata (
  callid text,
  defaultpublicid text,
  privateid text,
  associateduris list<text>,
  contacts set<text>,
  visitednetworkid text,
  creationtime timestamp,
  expires int,
  expirytime timestamp,
  cmsisdn text,
  isuesrvcccapable boolean,
  paccessnetworkinfo list<text>,
  currentatusti text,
  atcfmgmturi text,
  atcfpathuri text,
  tempgruu text,
  gruu text,
  stnsr text,
  PRIMARY KEY (callid)
);

CREATE TABLE IF NOT EXISTS "opencloud_thirdparty_reg".assocuris (
  impu text,
  isdefault boolean,
  regstate text,
  callid text,
  defaultpublicid text,
  privateid text,
  associateduris list<text>,
  contacts set<text>,
  visitednetworkid text,
  creationtime timestamp,
  expires int,
  expirytime timestamp,
  cmsisdn text,
  isuesrvcccapable boolean,
  paccessnetworkinfo list<text>,
  currentatusti text,
  atcfmgmturi text,
  atcfpathuri text,
  PRIMARY KEY (impu, callid)
);

CREATE TABLE IF NOT EXISTS "opencloud_ipsmgw_routing_info".ipsmgwroutinginfo (
  mtcorrelationid text,
  appcontext text,
  srismarg blob,
  srismres blob,
  msisdn text,
  imsi text,
  uuid uuid,
  PRIMARY KEY (mtcorrelationid)
);

CREATE TABLE IF NOT EXISTS "opencloud_ipsmgw_routing_info".ipsmgwgeneratemessagereference (
  imsi text,
  messagereference bigint,
  PRIMARY KEY (imsi)
);

CREATE TABLE IF NOT EXISTS "signalbox".plugindata (
  name text,
  content text,
  PRIMARY KEY (name)
);

CREATE TABLE IF NOT EXISTS "signalbox".format (
  name text,
  version int,
  PRIMARY KEY (name)
);

CREATE TABLE IF NOT EXISTS "signalbox".releases (
  name text,
  manifest text,
  PRIMARY KEY (name)
);

CREATE TABLE IF NOT EXISTS "signalbox".releasetexts (
  name text,
  parts int,
  content blob,
  PRIMARY KEY (name)
);

CREATE TABLE IF NOT EXISTS "signalbox".nodes (
  name text,
  instance text,
  report text,
  PRIMARY KEY (name, instance)
);

INSERT INTO "signalbox".format (name, version) VALUES ('store', 1) IF NOT EXISTS;
