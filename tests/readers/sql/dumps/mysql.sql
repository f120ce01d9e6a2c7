/*!40101 SET NAMES utf8mb4 */;
# it's a comment
DROP TABLE IF EXISTS `otter`;
CREATE TABLE `otter` (
  `id` int(11) NOT NULL,
  `pen_id` int(11) DEFAULT NULL,
  `diet` enum('fish','it\'s; complicated') CHARACTER SET latin1 COLLATE latin1_bin NOT NULL,
  `weight` decimal(5,2) DEFAULT -1 COMMENT 'In kilos',
  `tame` tinyint(1) NOT NULL DEFAULT '0',
  `born` datetime(3) DEFAULT current_timestamp(3) ON UPDATE CURRENT_TIMESTAMP(3),
  PRIMARY KEY (`id`) USING BTREE,
  UNIQUE KEY `by_birth` (`pen_id`,`born` DESC),
  CONSTRAINT `home` FOREIGN KEY (`pen_id`) REFERENCES `pen` (`id`) ON DELETE SET NULL
) ENGINE=InnoDB /*!50100 PARTITION BY HASH (id) */;
CREATE TABLE `pen` (
  `id` int NOT NULL AUTO_INCREMENT,
  `name` varchar(40) NOT NULL DEFAULT _utf8mb4'new',
  PRIMARY KEY (`id`)
) ENGINE=InnoDB AUTO_INCREMENT=3 DEFAULT CHARSET=utf8mb4 COMMENT='Where they live';
LOCK TABLES `pen` WRITE;
/*!40000 ALTER TABLE `pen` DISABLE KEYS */;
INSERT INTO `pen` VALUES (1,'it\'s; CREATE TABLE decoy ('),(2,"it's \"");
DELIMITER //
CREATE DEFINER=`keeper`@`%` PROCEDURE tidy() BEGIN DROP TABLE pen; CREATE TABLE decoy (a int); END //
DELIMITER ;
CREATE PROCEDURE again() BEGIN IF 1 THEN SELECT CASE WHEN 1 THEN 2 END; END IF; DROP TABLE pen; END;
/*!50001 CREATE TABLE `heavy` (`id` tinyint NOT NULL) ENGINE=MyISAM */;
SHOW CREATE TABLE pen;
